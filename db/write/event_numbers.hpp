#pragma once

#include <span>

#include <absl/container/flat_hash_map.h>

#include "db/stored_run.hpp"

namespace tapewatch {

/// Gives order events their `seq`: by time, then by underlying, and then as the model made them. That is the
/// one order which does not depend on how a day was divided among threads and shards.
class EventNumbers {
 public:
  /// Returns the number to store for now, which is nearly always right when one thread replays the day.
  std::int64_t add(RowId row, Timestamp time, const std::string& underlying);

  /// Corrects the numbers of a run whose rows are all stored, and leaves the lists empty.
  static void correct(const Database& db, std::span<EventNumbers* const> lists);
  /// The same for the rows of a run that was merged from shards.
  static void correct(const Database& db, const StoredRun& run);

 private:
  struct Entry {
    Timestamp time;
    RowId row = 0;
    std::uint32_t underlying = 0;
    std::int64_t number = 0;
  };

  std::vector<Entry> entries_;
  absl::flat_hash_map<std::string, std::uint32_t> underlyings_;
};

}  // namespace tapewatch
