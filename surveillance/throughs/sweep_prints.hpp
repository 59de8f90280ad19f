#pragma once

#include <deque>
#include <set>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "surveillance/throughs/execution.hpp"

namespace tapewatch {

/// Recent prints of type S in one log, linked by series and venue. It holds what forget_before() leaves.
class SweepPrints {
 public:
  void add(SeriesId series, const SweepPrint& print);
  void forget_before(Timestamp time);

  /// The venue's prints from `from` to `to`, oldest first. For Venue::nbbo, every venue's.
  std::vector<SweepPrint> prints(SeriesId series, Venue venue, Timestamp from, Timestamp to) const;

 private:
  using Key = std::pair<SeriesId, Venue>;
  struct Entry {
    Key key;
    SweepPrint print;
    /// The position of the key's print before this one.
    std::uint64_t previous = 0;
  };

  std::set<Venue> venues_;
  std::deque<Entry> log_;
  /// Positions count from 1, so that 0 is none.
  std::uint64_t first_position_ = 1;
  absl::flat_hash_map<Key, std::uint64_t> latest_;
};

}  // namespace tapewatch
