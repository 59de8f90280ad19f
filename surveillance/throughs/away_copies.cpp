#include "surveillance/throughs/away_copies.hpp"

#include <algorithm>

#include "model/conditions.hpp"

namespace tapewatch {

bool AwayCopies::is_copy(const Event& event, const Trade& print) {
  while (!recent_.empty() && recent_.front().time < event.time - link_) recent_.pop_front();
  const unsigned feed = 1U << static_cast<unsigned>(event.feed);
  feeds_ |= feed;
  Terms terms{print.instrument, print.venue, print.price, print.size, print.action};
  const auto is_original = [&](const Seen& seen) { return (seen.feeds & feed) == 0 && seen.terms == terms; };
  const auto original = feeds_ == feed ? recent_.end() : std::ranges::find_if(recent_, is_original);
  if (original != recent_.end()) {
    original->feeds |= feed;
    return true;
  }
  // A print with no sale condition must not stand in for a copy that has one.
  if (print.condition != unknown_condition) recent_.push_back({event.time, std::move(terms), feed});
  return false;
}

}  // namespace tapewatch
