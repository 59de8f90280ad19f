#include "surveillance/throughs/sweep_prints.hpp"

#include <algorithm>
#include <utility>

namespace tapewatch {

void SweepPrints::add(SeriesId series, const SweepPrint& print) {
  venues_.insert(print.venue);
  const Key key{series, print.venue};
  const std::uint64_t previous = std::exchange(latest_[key], first_position_ + log_.size());
  log_.push_back({key, print, previous});
}

void SweepPrints::forget_before(Timestamp time) {
  for (; !log_.empty() && log_.front().print.time < time; log_.pop_front(), ++first_position_) {
    const auto latest = latest_.find(log_.front().key);
    if (latest->second == first_position_) latest_.erase(latest);
  }
}

std::vector<SweepPrint> SweepPrints::prints(SeriesId series, Venue venue, Timestamp from,
                                            Timestamp to) const {
  std::vector<SweepPrint> found;
  for (const Venue each : venues_) {
    const auto latest =
        each == venue || venue == Venue::nbbo ? latest_.find(Key{series, each}) : latest_.end();
    if (latest == latest_.end()) continue;
    for (std::uint64_t position = latest->second; position >= first_position_;) {
      const Entry& entry = log_[position - first_position_];
      if (entry.print.time >= from && entry.print.time <= to) found.push_back(entry.print);
      position = entry.previous;
    }
  }
  std::ranges::reverse(found);
  std::ranges::stable_sort(found, {}, &SweepPrint::time);
  return found;
}

}  // namespace tapewatch
