#include "decoders/miax/feed_decoder.hpp"

#include "decoders/miax/messages.hpp"
#include "decoders/miax/symbology.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

// Messages are literal bytes, laid out from MIAX Emerald's ToM, cToM, AIS and MOR specifications.

namespace tapewatch::test {
namespace {

class MiaxChannel : public EventSink {
 public:
  /// Sends a message of this type, 5 ns into 10:00:00, and returns what it became.
  std::optional<EventBody> send(char type, const std::string& body) {
    const std::string bytes = type + from_hex("05000000") + body;
    if (!channel_.feed) channel_.feed = miax::feed_shown_by(bytes);
    last.reset();
    decoder_.decode({.sequence = 9, .source = source_, .bytes = bytes}, channel_);
    return last ? std::optional(last->body) : std::nullopt;
  }

  void on_event(Event&& event) override {
    symbology_.resolve(event);
    last = std::move(event);
  }

  std::string warnings;
  Ledger ledger{[this](const std::string& warning) { warnings += warning; }};
  std::optional<Event> last;

 private:
  Source source_{ledger.add_input("miax.pcap"), 3};
  miax::FeedChannel channel_{.id = ledger.channel(Feed::tom, "channel"),
                             .second = parse_time("2023-03-15T10:00:00")};
  miax::Symbology symbology_{Venue::emerald, ledger};
  miax::FeedDecoder decoder_{Venue::emerald, ledger, symbology_, *this, *this};
};

std::string zeros(std::size_t count) { return std::string(count, '\0'); }

const std::string product_7_put = from_hex("07000000") + "XYZ        XYZ1  20230421" + from_hex("08a50700") +
                                  "P09:30:0016:15:00NNADNE" + from_hex("a8610000") + zeros(8);
const std::string strategy_9_married_put = from_hex("09000000") + "XYZ        A" + zeros(12) +
                                           from_hex("02") + from_hex("07000000 0100") + "B" + zeros(8) +
                                           from_hex("00000000 6400") + "B" + zeros(8);
constexpr ProductId product_7{7};
constexpr StrategyId strategy_9{9};

}  // namespace

TEST_CASE("MIAX definitions give ids their names") {
  MiaxChannel ctom;
  const auto symbol = *parse_option_symbol("XYZ1230421P00050100");
  CHECK(ctom.send('C', strategy_9_married_put) ==
        EventBody(StrategyDefinition{
            strategy_9, std::get<Strategy>(parse_instrument("B 1 product:7 / B 100 XYZ")), "XYZ"}));
  CHECK(
      ctom.send('P', product_7_put) ==
      EventBody(SeriesDefinition{
          symbol, product_7, "XYZ", {}, parse_time_of_day("16:15"), Increment::nickel_then_dime, 250_cents}));
  CHECK(ctom.send('t', from_hex("09000000 48000000 74c7ffffffffffff 0a000000") + "S" + zeros(16)) ==
        EventBody(Trade{parse_instrument("B 1 XYZ1230421P00050100 / B 100 XYZ"), Venue::emerald,
                        parse_price("-1.4476"), 10, 'S', "72"}));
  CHECK(ctom.last->time == parse_time("2023-03-15T10:00:00.000000005"));
}

TEST_CASE("A test session is marked, and its definitions do not outlive it") {
  MiaxChannel tom;
  const std::string bid = from_hex("07000000 7300 0a00 0000") + "A";
  tom.send('S', "TOM1.3  " + from_hex("01000000") + "1");
  tom.send('P', product_7_put);
  CHECK(to_string(std::get<Quote>(*tom.send('B', bid)).instrument) == "XYZ1230421P00050100");
  CHECK(tom.last->session == Session::test);
  tom.send('S', "TOM1.3  " + from_hex("01000000") + "2");
  CHECK(to_string(std::get<Quote>(*tom.send('B', bid)).instrument) == "product:7");
  CHECK(tom.last->session == Session::regular);
}

TEST_CASE("ToM's one-sided messages each give the whole quote") {
  MiaxChannel tom;
  const Level bid{115_cents, 10, 4};
  const Level ask{parse_price("700.05"), 70'000};
  const std::string compact = from_hex("07000000 7300 0a00 0400");
  const std::string wide = from_hex("07000000 b4d16a00 70110100 00000000");
  CHECK(tom.send(GENERATE('B', 'h'), compact + "B") ==
        EventBody(Quote{product_7, Venue::emerald, {bid, {}}, 'B'}));
  CHECK(tom.send(GENERATE('A', 'k'), wide + "C") ==
        EventBody(Quote{product_7, Venue::emerald, {bid, ask}, 'X'}));
  CHECK(tom.send(GENERATE('W', 'j'), wide + "T") ==
        EventBody(Quote{product_7, Venue::emerald, {ask, ask}, 'T'}));
  CHECK(std::get<Quote>(*tom.send(GENERATE('O', 'i'), compact + "A")).sides.ask == bid);
}

TEST_CASE("ToM's two-sided quotes and its trades") {
  const auto [type, body, expected] = GENERATE(table<char, std::string, EventBody>({
      {'d', from_hex("07000000 7300 0a00 0000 41 7800 1400 0000 41"),
       Quote{product_7, Venue::emerald, {Level{115_cents, 10}, Level{120_cents, 20}}}},
      {'D', from_hex("07000000 00000000 00000000 00000000 41 f4010000 14000000 05000000 42"),
       Quote{product_7, Venue::emerald, {Level{}, Level{5_cents, 20, 5}}, 'O'}},
      {'T', from_hex("07000000 48000000 00 00000000 00 e02e0000 28000000") + "b" + "grown",
       Trade{product_7, Venue::emerald, 120_cents, 40, 'b', "72"}},
      {'T', from_hex("07000000 49000000 01 48000000 00 e02e0000 1e000000") + "I",
       Trade{product_7, Venue::emerald, 120_cents, 30, 'I', "73", TradeAction::correction, "72"}},
      {'X', from_hex("07000000 48000000 00 e02e0000 28000000") + "S",
       Trade{product_7, Venue::emerald, 120_cents, 40, 'S', "72", TradeAction::cancel}},
  }));
  CAPTURE(type);
  CHECK(MiaxChannel().send(type, body) == expected);
}

TEST_CASE("cToM's quotes, with and without a customer size") {
  const auto [type, body, sides] = GENERATE(table<char, std::string, Bbo>({
      {'b', "fbff 0a00 0300 41", {Level{-5_cents, 10, 3}, {}}},
      {'o', "0000 0a00 41", {{}, Level{0_cents, 10}}},
      {'e', "0cfeffffffffffff 0a000000 41", {Level{-5_cents, 10}, {}}},
      {'f', "f401000000000000 0a000000 03000000 41", {{}, Level{5_cents, 10, 3}}},
      {'m', "0100 0a00 0000 41 0200 0000 0000 41", {Level{1_cents, 10}, {}}},
      {'m', "0100 0a00 41 0200 1400 41", {Level{1_cents, 10}, Level{2_cents, 20}}},
      {'w',
       "6400000000000000 0a000000 41 c800000000000000 14000000 41",
       {Level{1_cents, 10}, Level{2_cents, 20}}},
      {'w',
       "6400000000000000 0a000000 01000000 41 c800000000000000 14000000 02000000 41",
       {Level{1_cents, 10, 1}, Level{2_cents, 20, 2}}},
  }));
  CAPTURE(type, body);
  CHECK(MiaxChannel().send(type, from_hex("09000000" + body)) ==
        EventBody(Quote{strategy_9, Venue::emerald, sides, 'A'}));
}

TEST_CASE("AIS notices and MOR orders") {
  const auto [type, body, expected] = GENERATE(table<char, std::string, EventBody>({
      {'L',
       from_hex("07000000 50 f5010000 e02e0000 41 32000000 00000000 00000000 00000000") + "BD1 " + zeros(8),
       AuctionNotice{product_7, Mechanism::prime, "501", Side::sell, 120_cents, 50, 0, "BD1"}},
      {'L', from_hex("07000000 4f f5010000") + zeros(33),
       Bulletin{"liquidity_event", product_7, "type 'O' id 501"}},
      {'l', from_hex("09000000 45 f6010000 41 f8adffffffffffff 02000000 f6ffffff") + "    " + zeros(8),
       AuctionNotice{strategy_9, Mechanism::clep, "502", Side::sell, -210_cents, 2, 0}},
      {'l', from_hex("09000000 45 f6010000 41 f8adffffffffffff 02000000 0a000000") + "    " + zeros(8),
       AuctionNotice{strategy_9, Mechanism::clep, "502", Side::sell, -210_cents, 2, 10}},
      {'F', from_hex("43 07000000 0500000000000000") + zeros(54), BookOrderClosed{"5"}},
      {'R', from_hex("43 09000000 0600000000000000") + zeros(52), BookOrderClosed{"6"}},
      {'l', from_hex("09000000 50 f6010000 42 0852000000000000 64000000 00000000") + "    " + zeros(8),
       AuctionNotice{strategy_9, Mechanism::cprime, "502", Side::buy, 210_cents, 100}},
      {'F',
       from_hex("4f 07000000 0100000001000000 53 4c e02e0000 0a000000 04000000") + "D0OYBD2 " + zeros(32),
       BookOrder{"4294967297", product_7, Side::sell, 120_cents, 10, 4, Origin::priority_customer, "BD2"}},
      {'R',
       from_hex("4f 09000000 0200000000000000 42 4d 0000000000000000 0a000000 0a000000") + "D     " +
           zeros(28),
       BookOrder{"2", strategy_9, Side::buy, {}, 10, 10}},
      {'x', from_hex("52 0200000000000000"), BookOrderClosed{"2"}},
  }));
  CAPTURE(type);
  CHECK(MiaxChannel().send(type, body) == expected);
}

TEST_CASE("A halt takes effect at once, and a reopening when it says") {
  MiaxChannel tom;
  // 1,678,888,860 seconds is 10:01:00.
  const std::string at_10_01 = from_hex("9ccf1164 00000000");
  CHECK(tom.send('H', "XYZ        HM" + at_10_01) == EventBody(Status{"XYZ", TradingState::halted}));
  CHECK(tom.last->time == parse_time("2023-03-15T10:00:00.000000005"));
  CHECK(tom.send('H', "XYZ        RM" + at_10_01) == EventBody(Status{"XYZ", TradingState::open}));
  CHECK(tom.last->time == parse_time("2023-03-15T10:01:00"));
}

TEST_CASE("An unknown MIAX type is skipped, and a short message is damage") {
  MiaxChannel tom;
  CHECK_FALSE(tom.send('z', "anything"));
  CHECK(tom.ledger.accounts().skipped.at(0).reason == "unknown_miax_message_type");
  CHECK_FALSE(tom.ledger.input(0).damaged);
  CHECK_FALSE(tom.send('T', from_hex("07000000")));
  CHECK(tom.warnings ==
        "miax.pcap, record 3: MIAX message 9 of type 'T': the message is shorter than its layout");
  CHECK(tom.ledger.input(0).damaged);
}

}  // namespace tapewatch::test
