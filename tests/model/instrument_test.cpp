#include "model/instrument.hpp"

#include "model/error.hpp"
#include "model/venue.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch {

TEST_CASE("Instruments are read as people write them, and print one way") {
  const auto [text, printed] = GENERATE(table<std::string, std::string>({
      {"XYZ230421C00050000", "XYZ230421C00050000"},
      {"xyz   230421p00050125", "XYZ230421P00050125"},
      {"SDS1  230421C00050000", "SDS1230421C00050000"},
      {"BRK.B230421C00300000", "BRKB230421C00300000"},
      {"BRK/B 230421C00300000", "BRKB230421C00300000"},
      {"BRK B 230421C00300000", "BRKB230421C00300000"},

      {"O:XYZ230421C00050000", "XYZ230421C00050000"},
      {".XYZ230421P52.5", "XYZ230421P00052500"},
      {"B     230421C00050000", "B230421C00050000"},
      {"BRK/B", "BRK/B"},
      {"product:7", "product:7"},
      {"Strategy:4294967295", "strategy:4294967295"},
      {"b 1 XYZ   230421P00050000/b 100 xyz", "B 1 XYZ230421P00050000 / B 100 XYZ"},
      {"S 2 S     230421C00050000 / B 100 BRK/B", "S 2 S230421C00050000 / B 100 BRK/B"},
  }));
  CHECK(to_string(parse_instrument(text)) == printed);
}

TEST_CASE("An option symbol holds its terms") {
  const auto symbol = std::get<OptionSymbol>(parse_instrument("SDS1991231P99999999"));
  CHECK(symbol.root() == "SDS1");
  CHECK(symbol.expiry() == make_date(2099, 12, 31));
  CHECK(symbol.right() == Right::put);
  CHECK(symbol.strike() == parse_price("99999.999"));
}

TEST_CASE("What is not an instrument is refused") {
  const std::string text =
      GENERATE("", "XYZ230231C00050000", "TOOLONG230421C00050000", "XYZ230421X00050000", "<b>",
               "B 0 XYZ230421C00050000", "B 1 XYZ230421C00050000 / ", "product:-1");
  CAPTURE(text);
  CHECK_THROWS_AS(parse_instrument(text), Malformed);
}

TEST_CASE("The same legs in another order, or all reversed, are one strategy") {
  const Instrument spread = parse_instrument("B 1 XYZ230421C00050000 / S 2 XYZ230421C00055000");
  const CanonicalForm reordered =
      canonical_form(parse_instrument("S 2 XYZ230421C00055000 / B 1 XYZ230421C00050000"));
  const CanonicalForm reversed =
      canonical_form(parse_instrument("B 2 XYZ230421C00055000 / S 1 XYZ230421C00050000"));

  CHECK((reordered.instrument == spread && !reordered.reversed));
  CHECK((reversed.instrument == spread && reversed.reversed));
  CHECK(reversed.convert(Side::buy) == Side::sell);
  CHECK(reversed.convert(-110_cents) == 110_cents);
}

TEST_CASE("A participant letter with no name is a venue too") {
  CHECK(to_string(parse_venue("emerald")) == "EMERALD");
  CHECK(to_string(Venue{'Z'}) == "BATS");
  CHECK(parse_venue(to_string(Venue{'K'})) == Venue{'K'});
  CHECK_THROWS_WITH(parse_venue("NOWHERE"), test::contains("'NOWHERE' is not a venue"));
}

}  // namespace tapewatch
