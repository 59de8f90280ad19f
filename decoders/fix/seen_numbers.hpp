#pragma once

#include <cstdint>
#include <map>

#include "model/time.hpp"

namespace tapewatch::fix {

/// The sequence numbers that one sender has used since its numbering last restarted.
class SeenNumbers {
 public:
  /// Unbroken runs of numbers. Beyond this many, the lowest is forgotten.
  static constexpr std::size_t max_runs = 1024;

  bool contains(std::uint64_t number) const;
  void add(std::uint64_t number);

  /// Adds the number of a message that is not a resend. A later message with a number that is no
  /// higher shows that the numbering has restarted.
  void add_original(std::uint64_t number, Timestamp sent);

 private:
  /// First number to last.
  std::map<std::uint64_t, std::uint64_t> runs_;
  Timestamp last_sent_;
};

}  // namespace tapewatch::fix
