#pragma once

namespace tapewatch {

/// Part `index` of a day split by underlying into `count` parts.
struct Shard {
  int index = 0;
  int count = 1;

  bool is_whole_day() const { return count == 1; }
  bool operator==(const Shard&) const = default;
};

}  // namespace tapewatch
