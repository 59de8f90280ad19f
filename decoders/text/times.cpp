#include "decoders/text/times.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "decoders/text/encoding.hpp"
#include "decoders/text/words.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view decimal_digits = "0123456789";

/// The place, from 1, of the name that starts with `word`.
template <std::size_t count>
std::optional<int> number_of_name(std::string_view word, const std::array<std::string_view, count>& list) {
  for (std::size_t i = 0; i < count && word.size() >= 3; ++i) {
    if (list[i].starts_with(word)) return static_cast<int>(i + 1);
  }
  return std::nullopt;
}

struct DateWords {
  std::vector<int> numbers;
  std::vector<std::size_t> widths;
  std::optional<int> named_month;
};

std::optional<DateWords> split_date(std::string_view text) {
  constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                    "may",       "june",     "july",     "august",
                                                    "september", "october",  "november", "december"};
  constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                     "friday", "saturday", "sunday"};
  DateWords date;
  for (const std::string_view word : words_of(text, " ,./-")) {
    if (const auto number = parse_integer(word); number && word.size() <= 4) {
      date.numbers.push_back(static_cast<int>(*number));
      date.widths.push_back(word.size());
    } else if (const auto month = number_of_name(word, months); month && !date.named_month) {
      date.named_month = month;
    } else if (!number_of_name(word, weekdays)) {
      return std::nullopt;
    }
  }
  if (date.numbers.size() != (date.named_month ? 2 : 3)) return std::nullopt;
  return date;
}

std::optional<Date> read_spelled_date(std::string_view text) {
  if (text.size() == 8 && parse_integer(text)) return parse_date(text);
  const auto date = split_date(text);
  if (!date) return std::nullopt;
  const std::vector<int>& number = date->numbers;
  if (date->widths.front() == 4)
    return make_date(number[0], date->named_month.value_or(number[1]), number.back());

  const bool short_year = date->widths.back() == 2;
  const int year = number.back() + (short_year ? 2000 : 0);
  if (date->named_month) return make_date(year, *date->named_month, number[0]);
  if (number[1] > 12 || (number[0] == number[1] && !short_year)) return make_date(year, number[0], number[1]);
  if (number[0] > 12 && !short_year) return make_date(year, number[1], number[0]);
  throw Malformed(
      fmt::format("the date {} is ambiguous; write it as year-month-day, like 2023-03-15", in_quotes(text)));
}

/// Removes "10:00:00.5" or "4:15 pm" from the front.
Duration take_clock_reading(std::string_view& text) {
  const std::size_t length = std::min(text.find_first_not_of("0123456789:.,"), text.size());
  const Duration reading = parse_time_of_day(text.substr(0, length));
  text = trim(text.substr(length));
  const bool afternoon = text.starts_with("pm");
  if ((!afternoon && !text.starts_with("am")) || reading >= 13h) return reading;
  text = trim(text.substr(2));
  return reading % 12h + (afternoon ? 12h : 0h);
}

std::optional<Timestamp> place_in_zone(Date date, Duration reading, std::string_view zone) {
  if (zone.empty() || zone == "et") return from_eastern(date, reading);
  if (zone == "est" || zone == "edt") {
    const std::chrono::hours offset = zone == "est" ? -5h : -4h;
    if (eastern_offset(date + reading - offset) == offset) return date + reading - offset;
    throw Malformed(fmt::format("{} is ambiguous on {}, when it was not in force; write ET or a UTC offset",
                                to_upper(zone), format_date(date)));
  }
  if (zone.starts_with("utc") || zone.starts_with("gmt")) zone.remove_prefix(3);
  if (zone.empty() || zone == "z") return date + reading;
  if (!zone.starts_with('+') && !zone.starts_with('-')) return std::nullopt;
  return parse_time(fmt::format("{}T{}{}", format_date(date), format_time_of_day(reading), zone));
}

/// The number of digits tells the unit. From 2001 to 2033 it starts with 1, as no run-on date does.
std::optional<Timestamp> read_epoch_time(std::string_view text) {
  constexpr std::size_t nanosecond_digits = 19;
  const std::size_t whole = std::min(text.find('.'), text.size());
  std::string digits = std::string(text).erase(whole, 1);
  if (whole < 10 || whole % 3 != 1 || digits.size() > nanosecond_digits) return std::nullopt;
  digits.resize(nanosecond_digits, '0');
  const auto count = digits.starts_with('1') ? parse_integer(digits) : std::nullopt;
  return count ? std::optional(from_epoch_ns(*count)) : std::nullopt;
}

std::optional<Timestamp> read_spelled_time(std::string text) {
  if (text.size() >= 15 && text[8] == 't' && parse_integer(text.substr(9, 6))) {
    text.insert(13, ":").insert(11, ":");  // ISO 8601's basic form, 20230315T100000
  }
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return read_epoch_time(text);
  const std::size_t date_end =
      colon == 0 ? std::string::npos : text.find_last_not_of(decimal_digits, colon - 1);
  if (date_end == std::string::npos) return std::nullopt;

  const auto date = read_spelled_date(std::string_view(text).substr(0, date_end));
  if (!date) return std::nullopt;
  std::string_view rest = std::string_view(text).substr(date_end + 1);
  const Duration reading = take_clock_reading(rest);
  if (rest.empty() && text[date_end] == '-' && parse_integer(text.substr(0, date_end))) {
    throw Malformed(in_quotes(text) + " is ambiguous: FIX writes UTC so; add Z or ET");
  }
  return place_in_zone(*date, reading, rest);
}

/// Whether it has the shape that tapewatch writes, with or without the decimals and the offset.
bool is_extended_iso(std::string_view text) {
  return text.size() >= 19 && text[4] == '-' && text[7] == '-' && text[13] == ':' &&
         (text[10] == 'T' || text[10] == ' ') &&
         std::all_of(text.begin() + 11, text.end(), [](char c) { return c >= '+' && c <= ':'; });
}

}  // namespace

Timestamp read_time(std::string_view text) {
  if (is_extended_iso(text)) return parse_time(text);
  if (const auto time = read_spelled_time(to_lower(with_plain_spaces(text)))) return *time;
  throw Malformed(in_quotes(text) + " is not a date and time like 2023-03-15T10:00:00.000");
}

Date read_date(std::string_view text) {
  if (text.size() == 8 ? parse_integer(text).has_value() : text.size() == 10 && text[4] == '-')
    return parse_date(text);
  if (const auto date = read_spelled_date(to_lower(with_plain_spaces(text)))) return *date;
  throw Malformed(in_quotes(text) + " is not a date like 2023-03-15");
}

Duration read_time_of_day(std::string_view text) {
  const std::string lower = to_lower(with_plain_spaces(text));
  std::string_view rest = lower;
  if (lower.find_first_of(decimal_digits) == 0) {
    if (const Duration reading = take_clock_reading(rest); rest.empty()) return reading;
  }
  throw Malformed(in_quotes(text) + " is not a time of day like 16:15:00");
}

}  // namespace tapewatch::text
