#include "surveillance/throughs/iso_tape.hpp"

#include <algorithm>
#include <utility>

namespace tapewatch {

void IsoTape::add(SeriesId series, Venue venue, const SweepPrint& print) {
  const Key key{series, venue};
  const std::uint64_t previous = std::exchange(latest_[key], first_position_ + log_.size());
  log_.push_back({key, print, previous});
}

void IsoTape::forget_before(Timestamp time) {
  for (; !log_.empty() && log_.front().print.time < time; log_.pop_front(), ++first_position_) {
    const auto latest = latest_.find(log_.front().key);
    if (latest->second == first_position_) latest_.erase(latest);
  }
}

std::vector<SweepPrint> IsoTape::sweeps(SeriesId series, Venue venue, Side side, Price price, Timestamp from,
                                        Timestamp to) const {
  std::vector<SweepPrint> found;
  const auto latest = latest_.find(Key{series, venue});
  if (latest == latest_.end()) return found;
  for (std::uint64_t position = latest->second; position >= first_position_;) {
    const Entry& entry = log_[position - first_position_];
    const SweepPrint& print = entry.print;
    if (print.time >= from && print.time <= to && !beyond(side, print.price, price)) found.push_back(print);
    position = entry.previous;
  }
  std::ranges::reverse(found);
  return found;
}

}  // namespace tapewatch
