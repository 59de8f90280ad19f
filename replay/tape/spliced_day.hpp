#pragma once

#include "db/run_writer.hpp"
#include "db/tape/splice.hpp"
#include "engine/reconcile/reconcile_mode.hpp"
#include "replay/class_filter.hpp"
#include "replay/input_merge.hpp"

namespace tapewatch {

struct DayTerms {
  const Settings& settings;
  ReconcileMode use;
  /// For the threads, and to show progress.
  const MergeOptions& options;
};

/// Replays the classes that the filter keeps into the writer's current run, each group as a TradingDay of its
/// own, so that the rows do not depend on which thread takes it. Returns how many messages the others have.
SkipAccount replay_spliced_day(const tape::Splice& splice, const tape::SplicedDay& day,
                               const ClassFilter& filter, const DayTerms& terms, RunWriter& writer);

}  // namespace tapewatch
