#pragma once

#include "db/stored_run.hpp"

namespace tapewatch {

/// Lists the run under a new id, as stored now, with the range of rows that it states.
std::int64_t list_run(const Database& db, const StoredRun& run);

/// Appends a run's outcomes and findings to the run `run_id` of another database, whose rows must be
/// the last written there. Day-level alerts are left behind: they depend on the days around them.
void copy_results(const Database& from, const StoredRun& run, const Database& to, std::int64_t run_id);

/// Copies what a run says of itself: its inputs, counts, skips, gaps and unserved detectors.
void copy_accounts(const Database& from, const StoredRun& run, const Database& to, std::int64_t run_id);

}  // namespace tapewatch
