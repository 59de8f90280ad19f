#include "model/price.hpp"

#include "model/error.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch {

TEST_CASE("A price reads exactly, and prints with the decimals that it needs") {
  const auto [text, units, printed] = GENERATE(table<std::string, std::int64_t, std::string>({
      {"2.1", 21'000, "2.10"},
      {"0", 0, "0.00"},
      {"-.05", -500, "-0.05"},
      {"+3.", 30'000, "3.00"},
      {"0.005", 50, "0.005"},
      {"-327.6701", -3'276'701, "-327.6701"},
      {"1.15000000", 11'500, "1.15"},
      {"1.1500000000000001", 11'500, "1.15"},
      {"0.28999999999999998", 2'900, "0.29"},
  }));
  CHECK(parse_price(text).units() == units);
  CHECK(to_string(Price::from_units(units)) == printed);
}

TEST_CASE("What is not a price is refused") {
  const std::string text = GENERATE("", ".", "-", "1,5", "1.2.3", "1e3", "nan", "1.00001", "100000000", " 1");
  CAPTURE(text);
  CHECK_THROWS_AS(parse_price(text), Malformed);
}

TEST_CASE("Rounding to an increment goes the same way on both sides of zero") {
  CHECK(round_down(107_cents, 5_cents) == 105_cents);
  CHECK(round_up(107_cents, 5_cents) == 110_cents);
  CHECK(round_down(-107_cents, 5_cents) == -110_cents);
  CHECK(round_up(-107_cents, 5_cents) == -105_cents);
  CHECK(round_up(105_cents, 5_cents) == 105_cents);
}

}  // namespace tapewatch
