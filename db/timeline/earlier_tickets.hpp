#pragma once

#include <vector>

#include "db/stored_run.hpp"

namespace tapewatch {

/// Of the tickets in one row of `instrument_rows` that were received before `since`: all that have an event,
/// a collar, a fill, a difference or an alert from then to `until`, and perhaps a few more. However many came
/// before, it costs no more than reading the period's rows and the run's alerts.
std::vector<RowId> earlier_tickets_that_may_act(const Database& db, RowId instrument, Timestamp since,
                                                Timestamp until);

}  // namespace tapewatch
