#include "model/time.hpp"

#include "model/error.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch {

TEST_CASE("A time without an offset is Eastern, in and out of daylight saving") {
  constexpr std::int64_t march_15_2023 = 19'431LL * 86'400;
  const auto [text, seconds_later] = GENERATE(table<std::string, std::int64_t>({
      {"2023-03-15T10:00:00", 14 * 3600},
      {"2023-03-15 10:00", 14 * 3600},
      {"2023-03-15T10:00:00Z", 10 * 3600},
      {"2023-03-15T10:00:00-05:00", 15 * 3600},
      {"2023-03-15T10:00:00+0530", 4 * 3600 + 1800},
      {"2023-03-10T10:00:00", -5 * 86'400 + 15 * 3600},
      {"2023-03-12T01:59:59", -3 * 86'400 + 7 * 3600 - 1},
      {"2023-03-12T03:00:00", -3 * 86'400 + 7 * 3600},
  }));
  CAPTURE(text);
  CHECK(epoch_ns(parse_time(text)) == (march_15_2023 + seconds_later) * 1'000'000'000);
}

TEST_CASE("A time prints in Eastern with its offset") {
  CHECK(format_time(parse_time("2023-03-15T14:00:00.000000001Z")) == "2023-03-15T10:00:00.000000001-04:00");
  CHECK(format_time(parse_time("2023-11-05T05:30:00.5Z")) == "2023-11-05T01:30:00.500000000-04:00");
  CHECK(format_time(parse_time("2023-11-05T06:30:00Z")) == "2023-11-05T01:30:00.000000000-05:00");
  CHECK(format_time(parse_time("2024-01-01T03:00:00Z")) == "2023-12-31T22:00:00.000000000-05:00");
  // Until 2007 daylight saving began in April.
  CHECK(format_time(parse_time("2006-03-20T15:00:00Z")) == "2006-03-20T10:00:00.000000000-05:00");
}

TEST_CASE("An Eastern time that daylight saving repeats or skips is refused by name") {
  CHECK_THROWS_WITH(parse_time("2023-11-05T01:30:00"), test::contains("repeats"));
  CHECK_THROWS_WITH(parse_time("2023-03-12T02:30:00"), test::contains("skips"));
}

TEST_CASE("What is not a time is refused") {
  const std::string text =
      GENERATE("", "2023-03-15", "2023-02-29T10:00:00", "2023-03-15T24:00:00", "2023-0315T10:00",
               "2023-03-15T10:00:00.1234567891", "2023-03-15T10:00:00+25", "9999-01-01T10:00:00");
  CAPTURE(text);
  CHECK_THROWS_AS(parse_time(text), Malformed);
}

TEST_CASE("Durations print without needless zeros") {
  CHECK(format_time_of_day(parse_time_of_day("9:30")) == "09:30:00");
  CHECK(format_time_of_day(parse_time_of_day("15:59:59.96")) == "15:59:59.960");
  CHECK(format_milliseconds(Milliseconds(40)) == "40 ms");
  CHECK(format_milliseconds(Duration(-250'000)) == "-0.25 ms");
}

}  // namespace tapewatch
