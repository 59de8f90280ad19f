#pragma once

#include "decoders/text/csv.hpp"
#include "decoders/text/intake.hpp"

namespace tapewatch::text {

std::optional<CsvHeader> find_event_header(std::string_view head);

/// What a header lacks that looks meant for an event file, for a message.
std::optional<std::string_view> find_missing_heading(std::string_view head);

/// Reads a CSV event file to its end. Throws Error for a header that names a column twice.
void read_csv_events(TextWindow& window, const CsvHeader& header, Intake& intake);

}  // namespace tapewatch::text
