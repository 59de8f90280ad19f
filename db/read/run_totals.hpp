#pragma once

#include "db/published_run.hpp"
#include "db/stored_run.hpp"

namespace tapewatch {

/// Counts what a run holds. Of the fields that say how it was stored, only the ids are set.
PublishedRun run_totals(const Database& db, const StoredRun& run);

std::int64_t alert_total(const PublishedRun& run);

}  // namespace tapewatch
