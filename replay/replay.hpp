#pragma once

#include "db/run_writer.hpp"
#include "replay/input_merge.hpp"

namespace tapewatch {

struct ReplayOptions {
  MergeOptions merge;
  std::string database;
  std::string label{main_label};
  EarlierRuns earlier = EarlierRuns::keep;
  /// Empty: all.
  std::vector<std::string> underlyings;
  Shard shard;
  /// Absent: every date in the inputs.
  std::optional<Date> date;
  /// Where a what-if run looks for the main run of its date. Empty: in `database`.
  std::string main_database;
  /// A folder. The inputs are added to the tape there, and replayed from it.
  std::optional<std::string> tape;
  /// False if the tape that is read will not be kept.
  bool notes_tape = true;
};

struct ReplayedDay {
  PublishedRun run;
  Accounts accounts;
  bool has_affiliates = false;
};

/// Replays the inputs and stores one run for each trading date in them, all or none.
std::vector<ReplayedDay> replay(const ReplayOptions& options, const Settings& settings, Ledger& ledger);

}  // namespace tapewatch
