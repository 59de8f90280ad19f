#include "decoders/text/numbers.hpp"
#include "decoders/text/times.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::spellings {
namespace {

using namespace std::chrono_literals;
using Mark = text::DecimalMark;

TEST_CASE("prices are read as people spell them") {
  const auto [spelling, mark, units] = GENERATE(table<std::string, Mark, std::int64_t>({
      {"1.2", Mark::point, 12'000},
      {"1,20", Mark::point, 12'000},
      {"1,005", Mark::comma, 10'050},
      {"0,005", Mark::unknown, 50},
      {"1.005", Mark::comma, 10'050},
      {"$1,234.50", Mark::point, 12'345'000},
      {"1.234,50", Mark::comma, 12'345'000},
      {"1\u00a0234,5", Mark::comma, 12'345'000},
      {"-$0.05", Mark::point, -500},
      {"(0.05)", Mark::point, -500},
      {"\u22120.05", Mark::point, -500},
      {"5e-2", Mark::point, 500},
      {"1.25E+2", Mark::point, 1'250'000},
  }));
  CHECK(text::read_price(spelling, mark).units() == units);
}

TEST_CASE("a doubtful price is refused") {
  const auto [spelling, cause] = GENERATE(table<std::string, std::string>({
      {"1,005", "ambiguous"},
      {"1,2,3", "not a price"},
      {"1 2", "not a price"},
      {"1.2%", "not a price"},
      {"$", "not a price"},
      {"(-1)", "not a price"},
      {"1e999", "not a price"},
      {"1e9", "too large"},
      {"1e-5", "more than four decimals"},
  }));
  CHECK_THROWS_WITH(text::read_price(spelling, Mark::point), contains(cause));
}

TEST_CASE("a size is read only where its separators leave no doubt") {
  CHECK(text::read_whole_number("10.0", Mark::point) == 10);
  CHECK(text::read_whole_number("10,00", Mark::comma) == 10);
  CHECK(text::read_whole_number("1,000", Mark::point) == 1000);
  CHECK(text::read_whole_number("1.000.000", Mark::comma) == 1'000'000);
  CHECK(text::read_whole_number("1e3", Mark::point) == 1000);
  CHECK_THROWS_WITH(text::read_whole_number("1.000", Mark::point), contains("ambiguous"));
  CHECK_THROWS_WITH(text::read_whole_number("1.000", Mark::comma), contains("ambiguous"));
  CHECK_THROWS_WITH(text::read_whole_number("1,000", Mark::comma), contains("ambiguous"));
  CHECK_THROWS_WITH(text::read_whole_number("10.5", Mark::point), contains("not a whole number"));
  CHECK_THROWS_WITH(text::read_whole_number("99999999999999999999", Mark::point), contains("too large"));
}

TEST_CASE("one instant is read in each common spelling") {
  const std::string spelling =
      GENERATE(as<std::string>(), "2023-03-15T13:05:00", "2023-03-15 13:05", "2023-03-15T17:05:00Z",
               "2023-03-15 18:05:00,000 +0100", "2023-03-15 17:05:00 UTC", "2023-03-15 12:05:00 GMT-05:00",
               "2023-03-15 13:05:00 EDT", "2023-03-15 13:05:00 ET", "20230315T130500", "20230315 13:05:00",
               "20230315-17:05:00Z", "2023/3/15 13:05:00", "3/15/2023 1:05:00 PM", "3/15/23 1:05pm",
               "15/03/2023 13:05:00", "15.03.2023 13:05", "15-Mar-23 13:05:00", "March 15, 2023, 1:05 PM",
               "Wed, 15 Mar 2023 17:05:00 GMT", "1678899900", "1678899900.000", "1678899900000",
               "1678899900000000000");
  CAPTURE(spelling);
  CHECK(text::read_time(spelling) == Date(2023y / 3 / 15) + 17h + 5min);
}

TEST_CASE("a time with two readings, or none, is refused") {
  const auto [spelling, cause] = GENERATE(table<std::string, std::string>({
      {"03/04/2023 10:00", "the date '03/04/2023' is ambiguous"},
      {"15/03/23 10:00", "ambiguous"},
      {"2023-11-05T01:30:00", "daylight saving repeats"},
      {"2023-03-12T02:30:00", "daylight saving skips"},
      {"2023-07-03 10:00 EST", "EST is ambiguous"},
      {"20230315-14:00:00.000", "FIX writes UTC"},
      {"2023-02-30T10:00:00", "not a date"},
      {"2023-03-15 10:00 CET", "not a date and time"},
      {"2023-03-15", "not a date and time"},
      {"10:00:00", "not a date and time"},
      {"45000.4166", "not a date and time"},
      {"2023031510", "not a date and time"},
      {"2023031510000", "not a date and time"},
  }));
  CHECK_THROWS_WITH(text::read_time(spelling), contains(cause));
}

TEST_CASE("noon and midnight on a twelve-hour clock") {
  CHECK(text::read_time_of_day("12:30 AM") == 30min);
  CHECK(text::read_time_of_day("12:30 PM") == 12h + 30min);
  CHECK(text::read_time_of_day("4:15:00 PM") == 16h + 15min);
  CHECK_THROWS_WITH(text::read_time_of_day("16:15 AM"), contains("not a time of day"));
}

}  // namespace
}  // namespace tapewatch::test::spellings
