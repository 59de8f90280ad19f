#include "model/time.hpp"

#include <algorithm>
#include <optional>

#include <boost/date_time/gregorian/gregorian_types.hpp>
#include <boost/date_time/local_timezone_defs.hpp>
#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

using namespace std::chrono_literals;
namespace chrono = std::chrono;

/// One calendar year (UTC) and the part of it that is in daylight saving.
struct EasternYear {
  Timestamp first, end;
  Timestamp daylight_first, daylight_end;
};

EasternYear eastern_year(Timestamp time) {
  using UsRules = boost::date_time::us_dst_trait<boost::gregorian::date>;
  const chrono::year year = chrono::year_month_day(chrono::floor<chrono::days>(time)).year();
  const auto number = static_cast<unsigned short>(static_cast<int>(year));
  const auto midnight = [&](boost::gregorian::date day) {
    return Date(year / chrono::month(day.month()) / chrono::day(day.day()));
  };
  // The clocks change at 02:00 local time.
  return {Date(year / 1 / 1), Date((year + chrono::years(1)) / 1 / 1),
          midnight(UsRules::local_dst_start_day(number)) + 7h,
          midnight(UsRules::local_dst_end_day(number)) + 6h};
}

/// Removes a number of `fewest` to `most` digits from the front.
std::optional<int> take_digits(std::string_view& text, std::size_t fewest, std::size_t most) {
  const std::size_t length = std::min({text.find_first_not_of("0123456789"), text.size(), most});
  if (length < fewest) return std::nullopt;
  const auto value = static_cast<int>(*parse_integer(text.substr(0, length)));
  text.remove_prefix(length);
  return value;
}

bool take_one_of(std::string_view& text, std::string_view choices) {
  if (text.empty() || choices.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

std::optional<Date> take_date(std::string_view& text) {
  const auto year = take_digits(text, 4, 4);
  const bool dashed = take_one_of(text, "-");
  const auto month = take_digits(text, 2, 2);
  if (dashed != take_one_of(text, "-")) return std::nullopt;
  const auto day = take_digits(text, 2, 2);
  if (!year || !month || !day) return std::nullopt;
  return make_date(*year, *month, *day);
}

std::optional<Duration> take_time_of_day(std::string_view& text) {
  const auto hour = take_digits(text, 1, 2);
  const auto minute = take_one_of(text, ":") ? take_digits(text, 2, 2) : std::nullopt;
  if (!hour || !minute || *hour > 23 || *minute > 59) return std::nullopt;
  const Duration minutes = chrono::hours(*hour) + chrono::minutes(*minute);
  if (!take_one_of(text, ":")) return minutes;
  const auto second = take_digits(text, 2, 2);
  if (!second || *second > 59) return std::nullopt;
  if (!take_one_of(text, ".,")) return minutes + chrono::seconds(*second);
  const std::size_t before = text.size();
  auto fraction = take_digits(text, 1, 9);
  if (!fraction) return std::nullopt;
  for (std::size_t decimals = before - text.size(); decimals < 9; ++decimals) *fraction *= 10;
  return minutes + chrono::seconds(*second) + Duration(*fraction);
}

std::optional<Duration> read_utc_offset(std::string_view text) {
  if (text == "Z" || text == "z") return Duration{};
  const int sign = text.starts_with('-') ? -1 : 1;
  const auto hours = take_one_of(text, "+-") ? take_digits(text, 2, 2) : std::nullopt;
  const bool colon = take_one_of(text, ":");
  const auto minutes = text.empty() && !colon ? 0 : take_digits(text, 2, 2);
  if (!hours || !minutes || !text.empty() || *hours > 14 || *minutes > 59) return std::nullopt;
  return sign * (chrono::hours(*hours) + chrono::minutes(*minutes));
}

}  // namespace

Date make_date(int year, int month, int day) {
  if (year >= 1970 && year <= 2199 && month >= 1 && month <= 12 && day >= 1 && day <= 31) {
    if (const auto date = chrono::year(year) / month / day; date.ok()) return date;
  }
  throw Malformed(fmt::format("{:04}-{:02}-{:02} is not a date between 1970 and 2199", year, month, day));
}

chrono::hours eastern_offset(Timestamp time) {
  thread_local EasternYear year{};
  if (time < year.first || time >= year.end) year = eastern_year(time);
  return time >= year.daylight_first && time < year.daylight_end ? -4h : -5h;
}

Date eastern_date(Timestamp time) { return chrono::floor<chrono::days>(time + eastern_offset(time)); }

Duration eastern_time_of_day(Timestamp time) { return time + eastern_offset(time) - eastern_date(time); }

Timestamp from_eastern(Date date, Duration time_of_day) {
  const Timestamp if_daylight = date + time_of_day + 4h;
  const Timestamp if_standard = date + time_of_day + 5h;
  const bool daylight = eastern_offset(if_daylight) == -4h;
  const bool standard = eastern_offset(if_standard) == -5h;
  if (daylight != standard) return daylight ? if_daylight : if_standard;
  throw Malformed(fmt::format("{} {} Eastern {}; add its UTC offset", format_date(date),
                              format_time_of_day(time_of_day),
                              daylight ? "is ambiguous: daylight saving repeats that hour"
                                       : "does not exist: daylight saving skips that hour"));
}

std::string format_date(Date date) {
  const chrono::year_month_day parts(date);
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(parts.year()),
                     static_cast<unsigned>(parts.month()), static_cast<unsigned>(parts.day()));
}

std::string format_time(Timestamp time) {
  const chrono::hh_mm_ss clock(eastern_time_of_day(time));
  return fmt::format("{}T{:02}:{:02}:{:02}.{:09}{:03}:00", format_date(eastern_date(time)),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                     clock.subseconds().count(), eastern_offset(time).count());
}

std::string format_time_of_day(Duration time_of_day) {
  const chrono::hh_mm_ss clock(time_of_day);
  std::string text = fmt::format("{:02}:{:02}:{:02}.{:09}", clock.hours().count(), clock.minutes().count(),
                                 clock.seconds().count(), clock.subseconds().count());
  while (text.ends_with("000")) text.resize(text.size() - 3);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string format_milliseconds(Duration duration) {
  const std::int64_t nanoseconds = chrono::abs(duration).count();
  std::string text =
      fmt::format("{}{}.{:06}", duration < 0ns ? "-" : "", nanoseconds / 1'000'000, nanoseconds % 1'000'000);
  while (text.back() == '0') text.pop_back();
  if (text.back() == '.') text.pop_back();
  return text + " ms";
}

Date parse_date(std::string_view text) {
  std::string_view rest = text;
  const auto date = take_date(rest);
  if (!date || !rest.empty()) throw Malformed(in_quotes(text) + " is not a date like 2023-03-15");
  return *date;
}

Duration parse_time_of_day(std::string_view text) {
  std::string_view rest = text;
  const auto time = take_time_of_day(rest);
  if (!time || !rest.empty()) throw Malformed(in_quotes(text) + " is not a time of day like 16:15:00");
  return *time;
}

Timestamp parse_time(std::string_view text) {
  std::string_view rest = text;
  const auto date = take_date(rest);
  const auto time = date && take_one_of(rest, "Tt ") ? take_time_of_day(rest) : std::nullopt;
  if (time && rest.empty()) return from_eastern(*date, *time);
  if (const auto offset = read_utc_offset(trim(rest)); time && offset) return *date + *time - *offset;
  throw Malformed(in_quotes(text) + " is not a time like 2023-03-15T10:00:00.000");
}

}  // namespace tapewatch
