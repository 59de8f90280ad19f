#include "model/calendar.hpp"

#include <algorithm>
#include <array>

namespace tapewatch {
namespace {

using namespace std::chrono;

/// Hurricane Sandy, and the days of mourning for presidents Ford, Bush and Carter.
constexpr std::array<Date, 5> special_closures{2007y / 1 / 2, 2012y / 10 / 29, 2012y / 10 / 30,
                                               2018y / 12 / 5, 2025y / 1 / 9};

/// The Gregorian computus.
Date easter_sunday(year when) {
  const int y = static_cast<int>(when);
  const int century = y / 100;
  const int epact = (century - century / 4 - (8 * century + 13) / 25 + 19 * (y % 19) + 15) % 30;
  const int days_to_full_moon = epact - (epact == 29 || (epact == 28 && y % 19 > 10) ? 1 : 0);
  const Date full_moon = Date(when / March / 21) + days(days_to_full_moon);
  return full_moon + days(7 - weekday(full_moon).c_encoding());
}

/// A holiday on a Saturday is kept on the Friday, and one on a Sunday on the Monday.
Date observed(Date holiday) {
  if (weekday(holiday) == Saturday) return holiday - days(1);
  return weekday(holiday) == Sunday ? holiday + days(1) : holiday;
}

Date thanksgiving(year when) { return when / November / Thursday[4]; }

bool is_holiday(Date date) {
  const year y = year_month_day(date).year();
  // Only this year's holidays are listed, so a Saturday New Year's Day closes no Friday.
  const std::array<Date, 9> holidays{
      observed(y / January / 1),  y / January / Monday[3], y / February / Monday[3],
      easter_sunday(y) - days(2), y / May / Monday[last],  observed(y / July / 4),
      y / September / Monday[1],  thanksgiving(y),         observed(y / December / 25)};
  const auto lists = [&](const auto& dates) { return std::count(dates.begin(), dates.end(), date) > 0; };
  return lists(holidays) || lists(special_closures) || (y >= 2022y && date == observed(y / June / 19));
}

}  // namespace

bool is_trading_day(Date date) {
  return weekday(date) != Saturday && weekday(date) != Sunday && !is_holiday(date);
}

bool is_early_close(Date date) {
  const year y = year_month_day(date).year();
  return is_trading_day(date) &&
         (date == Date(y / July / 3) || date == thanksgiving(y) + days(1) || date == Date(y / December / 24));
}

Date add_trading_days(Date date, int count) {
  const int step = count < 0 ? -1 : 1;
  while (count != 0) {
    date += days(step);
    if (is_trading_day(date)) count -= step;
  }
  return date;
}

}  // namespace tapewatch
