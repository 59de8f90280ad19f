#include "decoders/fix/seen_numbers.hpp"

#include <algorithm>

namespace tapewatch::fix {

bool SeenNumbers::contains(std::uint64_t number) const {
  const auto after = runs_.upper_bound(number);
  return after != runs_.begin() && number <= std::prev(after)->second;
}

void SeenNumbers::add(std::uint64_t number) {
  if (contains(number)) return;
  const auto after = runs_.upper_bound(number);
  const bool extends = after != runs_.begin() && std::prev(after)->second + 1 == number;
  const auto run = extends ? std::prev(after) : runs_.emplace_hint(after, number, number);
  run->second = number;
  if (after != runs_.end() && after->first == number + 1) {
    run->second = after->second;
    runs_.erase(after);
  }
  if (runs_.size() > max_runs) runs_.erase(runs_.begin());
}

void SeenNumbers::add_original(std::uint64_t number, Timestamp sent) {
  if (!runs_.empty() && number <= runs_.rbegin()->second && sent > last_sent_) runs_.clear();
  last_sent_ = std::max(last_sent_, sent);
  add(number);
}

}  // namespace tapewatch::fix
