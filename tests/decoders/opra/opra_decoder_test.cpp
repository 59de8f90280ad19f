#include "decoders/opra/opra_decoder.hpp"

#include "decoders/opra/block.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/packets.hpp"

// Messages are literal bytes, laid out from the OPRA Binary Data Recipient Interface Specification.

namespace tapewatch::test {
namespace {

struct OpraLine : FeedSink {
  explicit OpraLine(const OpraBlock& block) {
    const std::string bytes = block.bytes();
    Unit unit = opra::Block(bytes).as_unit();
    unit.source = {ledger.add_input("opra.pcap"), 7};
    opra::Line line{ledger.channel(Feed::opra, "line 1")};
    opra::Decoder decoder(ledger, *this);
    decoder.decode(unit, line, 0);
    decoder.flush();
  }
  explicit OpraLine(const std::vector<std::string>& messages) : OpraLine(OpraBlock{1, 0, messages}) {}

  void on_event(Event&& event) override { events.push_back(std::move(event)); }

  std::string warnings;
  Ledger ledger{[this](const std::string& warning) { warnings += warning; }};
  std::vector<Event> events;
};

/// Participant, category, type and indicator, then the eight bytes of ids and the body.
std::string opra_message(std::string_view header, std::string_view body_hex) {
  return std::string(header) + std::string(8, '\0') + from_hex(body_hex);
}

EventBody only_opra_body(const std::string& message) {
  const OpraLine line({message});
  CAPTURE(line.warnings);
  REQUIRE(line.events.size() == 1);
  return line.events[0].body;
}

// SPXW, a put of 2023-12-15, strike 4512.500.
const std::string spxw_put_hex = "5350585720 00 580f17 43 0044daf4";
const Instrument spxw_put = parse_instrument("SPXW231215P04512500");

}  // namespace

TEST_CASE("An OPRA short quote") {
  // AB, a call of 2024-02-29, strike 6553.5; 0.01 x 2, 655.35 x 65535.
  const std::string message = opra_message("ZqOA", "41422020 421d18 ffff 0001 0002 ffff ffff");
  CHECK(only_opra_body(message) == EventBody(Quote{parse_instrument("AB240229C06553500"),
                                                   parse_venue("BATS"),
                                                   {Level{1_cents, 2}, Level{65'535_cents, 65'535}},
                                                   'O'}));
}

TEST_CASE("An OPRA long quote, under each denominator") {
  const auto [code, bid] = GENERATE(table<std::string, std::string>({{"41", "12000"},
                                                                     {"42", "1200"},
                                                                     {"43", "120"},
                                                                     {"44", "12"},
                                                                     {"45", "1.2"},
                                                                     {"48", "0.0012"},
                                                                     {"49", "120000"}}));
  const std::string message =
      opra_message("CkXA", spxw_put_hex + code + "0001d4c0 000186a0 00000000 00000000");
  CHECK(only_opra_body(message) ==
        EventBody(Quote{spxw_put, Venue::cboe, {Level{parse_price(bid), 100'000}, {}}, 'X'}));
}

TEST_CASE("An OPRA root is one to five characters and then padding") {
  const auto [root, read_as] = GENERATE(table<std::string, std::string>(
      {{"A", "A"}, {"1A", "1A"}, {"BF.B", "BFB"}, {"BRK/B", "BRKB"}, {"AB-C", "ABC"}, {"AAPL7", "AAPL7"}}));
  std::string message = opra_message("Ck A", spxw_put_hex + "42 00000001 00000001 00000002 00000001");
  message.replace(12, 5, (root + "    ").substr(0, 5));
  CHECK(std::get<OptionSymbol>(std::get<Quote>(only_opra_body(message)).instrument).root() == read_as);
}

TEST_CASE("A zero bid is real only beside an offer") {
  const auto sides = [](const std::string& hex) {
    return std::get<Quote>(only_opra_body(opra_message("Cq A", "58595a20 441517 01f4" + hex))).sides;
  };
  CHECK(sides("0000 0000 0005 000a") == Bbo{Level{}, Level{5_cents, 10}});
  CHECK(sides("0000 0000 0000 0000") == Bbo{});
}

TEST_CASE("Appendages are passed over by the indicator's length") {
  const auto [indicators, bytes] =
      GENERATE(table<std::string, std::size_t>({{"ABDEFHIJL ", 0}, {"CGKMNP", 10}, {"O", 20}}));
  for (const char indicator : indicators) {
    std::string first = opra_quote(1) + std::string(bytes, 'x');
    first[3] = indicator;
    const OpraLine line({first, opra_quote(2)});
    REQUIRE(line.events.size() == 2);
    CHECK(std::get<Quote>(line.events[1].body).sides.bid->size == 2);
  }
}

TEST_CASE("An OPRA trade, and one that cancels") {
  const std::string body = spxw_put_hex + "00000019 42 000004d2 00000000 00000000";
  CHECK(only_opra_body(opra_message("DaS ", body)) ==
        EventBody(Trade{spxw_put, Venue::emerald, 1234_cents, 25, 'S'}));
  CHECK(std::get<Trade>(only_opra_body(opra_message("KaA ", body))).action == TradeAction::cancel);
}

TEST_CASE("OPRA's other categories become bulletins") {
  const auto [message, expected] = GENERATE(table<std::string, Bulletin>({
      {opra_message("Cd  ", spxw_put_hex + "00003039"), {"open_interest", spxw_put, "CBOE 12345"}},
      {opra_message("Cf  ", spxw_put_hex +
                                "0000000a 00000014 42 00000064 000000c8 00000032 00000096 fffffffb" +
                                "46 000000010d0d9f21 00000091 0000009b"),
       {"day_summary", spxw_put,
        "CBOE volume 10 open_interest 20 open 1.00 high 2.00 low 0.50 last 1.50 change -0.05 underlying "
        "4513.963809 "
        "bid 1.45 ask 1.55"}},
      {opra_message("CY  ", "5350582020 00 42 0006e2b2 00000000"), {"index_value", {}, "SPX 4512.50"}},
      {opra_message("CYI ", "5350582020 00 41 0000b045 0000b046"),
       {"index_value", {}, "SPX bid 4512.5 ask 4512.6"}},
      {opra_message("ORA ", "5350585720 580f17 43 0044daf4 0060") + std::string(128, '\0'),
       {"series_mapping", spxw_put, "line 96"}},
      {opra_message("CC  ", "0004") + "HALT", {"admin", {}, "HALT"}},
      {opra_message("OHJ ", ""), {"control", {}, "end of day"}},
  }));
  CHECK(only_opra_body(message) == EventBody(expected));
}

TEST_CASE("A version 5 test cycle and the overnight session are marked") {
  const OpraLine cycle(OpraBlock{
      1,
      0,
      {opra_message("OHA ", "0002 4869"), opra_quote(1), opra_message("OHB ", "0000"), opra_quote(2)},
      ' ',
      5});
  REQUIRE(cycle.events.size() == 4);
  CHECK(cycle.events[1].session == Session::test);
  CHECK(cycle.events[3].session == Session::regular);
  CHECK(OpraLine(OpraBlock{1, 0, {opra_quote(1)}, ' ', 6, 'X'}).events.at(0).session == Session::overnight);
}

TEST_CASE("A malformed OPRA message is named, and the next is still read") {
  const auto [message, cause] = GENERATE(table<std::string, std::string>({
      {opra_message("Cq A", "58595a20 591517 01f4 0001 0001 0002 0001"), "is not a valid expiry"},
      {opra_message("Cq A", "58595a20 421d17 01f4 0001 0001 0002 0001"), "is not a valid expiry"},
      {opra_message("Cq A", "20595a20 441517 01f4 0001 0001 0002 0001"), "' YZ ' is not a valid root"},
      {opra_message("Cq A", "58205a20 441517 01f4 0001 0001 0002 0001"), "'X Z ' is not a valid root"},
      {opra_message("Cq A", "20202020 441517 01f4 0001 0001 0002 0001"), "'    ' is not a valid root"},
      {opra_message("Cq A", "2e595a20 441517 01f4 0001 0001 0002 0001"), "'.YZ ' is not a valid root"},
      {opra_message("Ck A", "5350582057 00 580f17 43 0044daf4 42 00000001 00000001 00000002 00000001"),
       "'SPX W' is not a valid root"},
      {opra_message("Ck A", spxw_put_hex + "40 00000001 00000001 00000002 00000001"),
       "'@' is not a valid denominator"},
      {opra_message("Ck A", spxw_put_hex + "49 00100000 00000001 00000002 00000001"), "is too large"},
      {opra_message("Cq A", "58001b20 441517 01f4 0001 0001 0002 0001"),
       "'X\\x00\\x1b ' is not a valid root"},
      {opra_message("Ck A", spxw_put_hex + "5a 00000001 00000001 00000002 00000001"),
       "'Z' is not a valid denominator"},
      {opra_message("Ck A", spxw_put_hex + "44 ffffffff 00000001 00000002 00000001"), "is negative"},
      {opra_message("Ck A", spxw_put_hex + "45 00000001 00000001 00000002 00000001"),
       "does not fit 4 decimals"},
      {opra_message("Ck A", spxw_put_hex + "42 7fffffff 00000001 00000002 00000001"), "is too large"},
  }));
  const OpraLine line({opra_quote(1), message, opra_quote(3)});
  REQUIRE(line.events.size() == 2);
  CHECK(std::get<Quote>(line.events[1].body).sides.bid->size == 3);
  CHECK_THAT(line.warnings, contains("opra.pcap, record 7: OPRA message 2: ") && contains(cause));
  CHECK(line.ledger.accounts().channels[0].counts.malformed == 1);
}

TEST_CASE("After an unknown category the rest of the block is counted as skipped") {
  const OpraLine line({opra_quote(1), opra_message("Cz  ", "0102"), opra_quote(2)});
  CHECK(line.events.size() == 1);
  CHECK(line.ledger.accounts().skipped.at(0).reason == "unknown_opra_category");
  CHECK(line.ledger.accounts().skipped.at(0).count == 2);
  CHECK_FALSE(line.ledger.input(0).damaged);
}

TEST_CASE("A block that ends before its messages do is damage") {
  const OpraLine line({opra_quote(1), opra_quote(2).substr(0, 20)});
  CHECK(line.events.size() == 1);
  CHECK(line.ledger.input(0).damaged);
}

TEST_CASE("The checksum covers every byte, at every length") {
  for (std::size_t length = 0; length < 70; ++length) {
    std::string bytes = OpraBlock{1, 0, {std::string(length, '\xf7')}}.bytes();
    CHECK(opra::Block(bytes).checksum_matches());
    bytes.back() ^= 1;
    CHECK_FALSE(opra::Block(bytes).checksum_matches());
  }
}

}  // namespace tapewatch::test
