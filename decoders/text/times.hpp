#pragma once

#include <string_view>

#include "model/time.hpp"

// Times as people and spreadsheets spell them. The readers throw Malformed, which for a spelling
// with two readings says that it is ambiguous.

namespace tapewatch::text {

/// ISO 8601; "3/15/2023 10:00:00 AM", "15.03.2023 10:00" or "15-Mar-23 14:00 UTC"; or seconds,
/// milliseconds, microseconds or nanoseconds since 1970. Without a zone it is Eastern time.
Timestamp read_time(std::string_view text);

/// A date alone, in any of those spellings.
Date read_date(std::string_view text);

/// "16:15:00" or "4:15 PM".
Duration read_time_of_day(std::string_view text);

}  // namespace tapewatch::text
