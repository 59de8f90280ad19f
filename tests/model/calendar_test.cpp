#include "model/calendar.hpp"

#include <sstream>

#include "model/settings.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tapewatch {
namespace {

std::string session_on(Date date) {
  return !is_trading_day(date) ? "closed" : is_early_close(date) ? "early_close" : "open";
}

}  // namespace

TEST_CASE("Holidays and early closes follow the exchanges' rules") {
  const auto [date, session] = GENERATE(table<std::string, std::string>({
      {"2023-03-15", "open"},
      {"2023-03-18", "closed"},  // Saturday
      {"2024-03-29", "closed"},  // Good Friday
      {"2038-04-23", "closed"},  // Good Friday, as late as it can be
      {"2021-06-18", "open"},    // before Juneteenth was kept
      {"2022-06-20", "closed"},  // Juneteenth, moved from a Sunday
      {"2021-12-31", "open"},    // a Saturday New Year's Day is not moved
      {"2020-07-03", "closed"},  // Independence Day, moved from a Saturday
      {"2023-07-03", "early_close"},
      {"2023-11-24", "early_close"},
      {"2024-12-24", "early_close"},
      {"2025-01-09", "closed"},
  }));
  CAPTURE(date);
  CHECK(session_on(parse_date(date)) == session);
}

TEST_CASE("Trading days skip weekends and holidays") {
  CHECK(format_date(add_trading_days(parse_date("2024-03-28"), 1)) == "2024-04-01");
  CHECK(format_date(add_trading_days(parse_date("2024-04-02"), -4)) == "2024-03-26");
}

TEST_CASE("The calendar agrees with a published one on every weekday of 2019-2027", "[reference]") {
  const auto path = test::reference_data("calendar-2019-2027.csv");
  if (!path) return;
  std::map<Date, std::string> published;
  std::istringstream lines(test::read_file(*path));
  for (std::string line; lines >> line;) {
    if (line.starts_with("20")) published[parse_date(line.substr(0, 10))] = line.substr(11);
  }
  for (Date date = make_date(2019, 1, 1); date <= make_date(2027, 12, 31); date += std::chrono::days(1)) {
    if (std::chrono::weekday(date).iso_encoding() > 5) continue;
    CAPTURE(format_date(date));
    CHECK(session_on(date) == (published.contains(date) ? published[date] : "open"));
  }
}

TEST_CASE("A rule is in force from its venue's date unless it is set") {
  Settings settings;
  CHECK_FALSE(settings.in_force(RuleSwitch::iso_prime, make_date(2022, 8, 11)));
  CHECK(settings.in_force(RuleSwitch::iso_prime, make_date(2022, 8, 12)));
  settings.venue = Venue::miax;
  CHECK(settings.in_force(RuleSwitch::iso_prime, make_date(2021, 1, 11)));
  settings.rules.switches[RuleSwitch::iso_prime] = false;
  CHECK_FALSE(settings.in_force(RuleSwitch::iso_prime, make_date(2024, 1, 2)));
}

}  // namespace tapewatch
