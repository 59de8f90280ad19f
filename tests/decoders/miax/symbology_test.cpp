#include "decoders/miax/symbology.hpp"

#include "tests/support/catch.hpp"

namespace tapewatch::test {

TEST_CASE("a product id that has been used follows its latest definition, and ends with its session or day") {
  Ledger ledger;
  miax::Symbology symbology(Venue::emerald, ledger);
  Event event{.time = parse_time("2023-03-15T10:00:00"),
              .source = {ledger.add_input("mei.pcap"), 1},
              .feed = Feed::mei,
              .channel = ledger.channel(Feed::mei, "channel")};
  const auto define = [&](std::uint32_t id, const std::string& symbol) {
    event.body = SeriesDefinition{*parse_option_symbol(symbol), ProductId{id}};
    symbology.resolve(event);
  };
  const auto meaning = [&](std::uint32_t id) {
    event.body = MakerQuote{"MM1", ProductId{id}};
    symbology.resolve(event);
    return to_string(*instrument_of(event.body));
  };
  const std::string call = "XYZ230421C00050000";
  const std::string put = "XYZ230421P00050000";

  CHECK(meaning(7) == "product:7");
  define(7, call);
  CHECK(meaning(7) == call);
  // The same low bits.
  CHECK(meaning(7 + 65'536) == "product:65543");
  define(7, put);
  CHECK(meaning(7) == put);
  symbology.begin_session(event.channel);
  CHECK(meaning(7) == "product:7");
  define(7, call);
  CHECK(meaning(7) == call);
  event.time += std::chrono::days(1);
  CHECK(meaning(7) == "product:7");
}

}  // namespace tapewatch::test
