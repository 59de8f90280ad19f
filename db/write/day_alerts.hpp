#pragma once

#include <set>

#include "db/stored_run.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// Keeps what the day-level detectors need to judge the run again.
void write_day_settings(const Database& db, std::int64_t run_id, const CloseSettings& settings);

/// Runs the day-level detectors again on each stored date of the label that is one of `changed` or
/// that looks back on one, and withdraws their earlier alerts. Returns those dates.
std::set<Date> refresh_day_alerts(const Database& db, const std::string& label,
                                  const std::set<Date>& changed);

}  // namespace tapewatch
