#pragma once

#include "db/published_run.hpp"
#include "db/stored_run.hpp"

namespace tapewatch {

struct MergedRun {
  PublishedRun published;
  std::string label;
  /// 1 for a whole day that was copied as it is.
  int shards = 1;
};

struct MergeResult {
  /// By date, then label.
  std::vector<MergedRun> runs;
  std::int64_t reviews_added = 0;
};

/// Brings the sources' visible runs and all their reviews into the destination, all or none. Each full
/// set of shards becomes one whole-day run. Shards already in the destination count towards a set, and
/// are superseded by it; the destination may be one of the sources. Merging again adds nothing.
///
/// Throws Error if a set of shards is incomplete, or differs in its settings or inputs.
MergeResult merge_databases(const std::vector<std::string>& sources, const std::string& destination,
                            EarlierRuns earlier);

}  // namespace tapewatch
