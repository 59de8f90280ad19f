#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace tapewatch {

using Duration = std::chrono::nanoseconds;
using Milliseconds = std::chrono::milliseconds;
/// An instant, in UTC.
using Timestamp = std::chrono::sys_time<Duration>;
using Date = std::chrono::sys_days;

/// Later than any event: the deadline of something that waits for nothing.
inline constexpr Timestamp never = Timestamp::max();

constexpr Timestamp from_epoch_ns(std::int64_t nanoseconds) { return Timestamp(Duration(nanoseconds)); }
constexpr std::int64_t epoch_ns(Timestamp time) { return time.time_since_epoch().count(); }

/// Throws Malformed unless this is a real date in 1970-2199.
Date make_date(int year, int month, int day);

/// Eastern time less UTC: -5 hours, or -4 in daylight saving.
std::chrono::hours eastern_offset(Timestamp time);
Date eastern_date(Timestamp time);
Duration eastern_time_of_day(Timestamp time);

/// Throws Malformed for a clock reading that daylight saving skips or repeats.
Timestamp from_eastern(Date date, Duration time_of_day);

/// "2023-03-15"
std::string format_date(Date date);
/// Eastern, with nine decimals and the offset: "2023-03-15T10:00:00.000000000-04:00".
std::string format_time(Timestamp time);
/// "16:15:00", with decimals in threes if it has any.
std::string format_time_of_day(Duration time_of_day);
/// "40 ms", "0.25 ms"
std::string format_milliseconds(Duration duration);

// The parsers throw Malformed.

/// "2023-03-15" or "20230315".
Date parse_date(std::string_view text);
/// "16:15", "9:30:00" or "09:30:00.123456789".
Duration parse_time_of_day(std::string_view text);
/// ISO 8601, with a T or a space before the time. Without an offset it is Eastern time.
Timestamp parse_time(std::string_view text);

}  // namespace tapewatch
