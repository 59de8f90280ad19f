#pragma once

#include "db/output/listing.hpp"
#include "db/read/alert_queue.hpp"

namespace tapewatch {

/// Those of the `alerts` view, with the run's date and label.
Columns alert_columns();
Cells alert_cells(const StoredAlert& alert);

/// Writes a page of the queue, and returns how many alerts it held.
std::size_t write_alerts(std::ostream& out, ListFormat format, const Database& db, const AlertFilter& filter,
                         AlertOrder order, Page page);

}  // namespace tapewatch
