#include "surveillance/coverage.hpp"

#include "model/overloaded.hpp"

namespace tapewatch {

void Coverage::note(const Event& event) {
  std::visit(Overloaded{[&](const Trade&) { prints = true; }, [&](const Order&) { orders = true; },
                        [&](const Cross&) { orders = true; }, [&](const Report&) { reports = true; },
                        [&](const AuctionNotice& notice) {
                          attributed_notices = attributed_notices || !notice.member.empty();
                        },
                        [](const auto&) {}},
             event.body);
}

void Coverage::note(const FeedHealth& health) {
  // Quotes bypass the detectors, so an event file with market data is taken to hold them.
  const bool quoted_in_file = health.has_feed(Feed::events) && health.last_market_data() != Timestamp{};
  away_quotes = health.has_feed(Feed::opra) || quoted_in_file;
  any_quotes = away_quotes || health.has_feed(Feed::tom);
  prints = prints || health.has_feed(Feed::opra);
  notices = health.has_notices();
}

}  // namespace tapewatch
