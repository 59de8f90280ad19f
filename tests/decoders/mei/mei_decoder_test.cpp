#include "decoders/mei/mei_decoder.hpp"

#include "decoders/mei/sesm.hpp"
#include "tests/decoders/mei/mei_packets.hpp"
#include "tests/decoders/order_entry_bench.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::order_entry {
namespace {

struct MeiBench : Bench {
  MessageResult decode(const std::string& packet) { return mei.decode(packet, flow, {}, captured, *this); }

  MeiDecoder mei{Venue::emerald, ledger};
  ChannelId channel = ledger.channel(Feed::mei, "port");
  MeiFlow flow{channel};
  Timestamp captured = ten_am + std::chrono::seconds(1);
};

struct MeiCase {
  std::string packet;
  Lines events;
};

std::string bulk_quote(const std::string& length, const std::string& count, const std::string& entries) {
  return from_hex(length) + "Uqq" + mei_request_header() + from_hex(count) + zeros(32) + from_hex(entries);
}

/// Buys 5 of strategy 7 at a credit of 2.10.
std::string complex_equote(const std::string& stock_short) {
  return from_hex("3e00") + "Uce" + mei_request_header() + from_hex("07000000") + "NI" +
         from_hex("00000000 00000000 f8adffffffffffff 05000000") + "B" + stock_short + zeros(15);
}

std::string liquidity_cancel(const std::string& choices) {
  return from_hex("2800") + "Uxk" + mei_request_header() + "           " + choices + zeros(8);
}

std::string cancel_notification(const std::string& liquidity) {
  return from_hex("2700") + "UXN" + mei_exchange_time() + "MM1 " + from_hex("07000000") + liquidity +
         from_hex("02010000 00") + "A" + from_hex("11000000") + zeros(8) + "S";
}

std::vector<MeiCase> every_mei_message() {
  const std::string equote = "MM1 258 market_maker sell 20 product:7 @1.18 ";
  const std::string complex = "MM1 258 market_maker buy 5 strategy:7 @-2.10 ioc equote";
  return {
      {bulk_quote("6400", "03",
                  "07000000 00 ec2c0000 64000000 42 0000"
                  "08000000 01 00000000 00000000 41 0000"
                  "07000000 00 d4300000 0a000000 41 0000"),
       {"quote MM1 product:7 bid=100@1.15 ask=10@1.25", "quote MM1 product:8 ask=0@0.00 post_only"}},
      {bulk_quote("5400", "02",
                  "07000000 00 ec2c0000 64000000 42 0000"
                  "07000000 00 d4300000 0a000000 42 0000"),
       {"quote MM1 product:7 bid=100@1.15", "quote MM1 product:7 bid=10@1.25"}},
      {mei_equote("NA"), {equote + "aoc equote auction=9"}},
      {mei_equote("NI"), {equote + "ioc equote"}},
      {mei_equote("NS"), {equote + "ioc iso equote"}},
      {mei_equote("NO"), {equote + "opening equote"}},
      {mei_equote("C "), {"cancel MM1 257"}},
      {mei_equote("RA"), {"replace MM1 257 by 258 20 @1.18"}},
      {complex_equote(" "), {complex}},
      {complex_equote("N"), {complex + " stock=long"}},
      {complex_equote("Y"), {complex + " stock=short"}},
      {complex_equote("E"), {complex + " stock=short_exempt"}},
      {from_hex("2200") + "Uxq" + mei_request_header() + "XYZ        " + zeros(4),
       {"cancel MM1 simple_quotes XYZ"}},
      {liquidity_cancel("YY"), {"cancel MM1 quotes"}},
      {liquidity_cancel("YN"), {"cancel MM1 simple_quotes"}},
      {liquidity_cancel("NY"), {"cancel MM1 complex_quotes"}},
      {mei_execution("Q"), {"fill MM1 sell 3 product:7 @1.18 trade=72 auction=9"}},
      {mei_execution("E"), {"fill MM1 258 sell 3 product:7 @1.18 trade=72 auction=9"}},
      {mei_execution("C"), {"fill MM1 258 leg sell 3 product:7 @1.18 trade=72 auction=9"}},
      {cancel_notification("Q"), {"cancelled MM1 sell 17 product:7 text=S"}},
      {cancel_notification("C"), {"cancelled MM1 258 sell 17 strategy:7 text=S"}},
      {from_hex("5700") + "S" + from_hex("01") + zeros(7) + "SU" + mei_exchange_time() +
           from_hex("07000000") + "XYZ        XYZ   20230421" + from_hex("20a10700") +
           "C09:30:0016:00:00NNAPPE" + zeros(12),
       {"product:7 is XYZ230421C00050000"}},
      {from_hex("4e00") + "S" + from_hex("02") + zeros(7) + "SC" + mei_exchange_time() +
           from_hex("03000000") + "XYZ        A N" + zeros(10) + from_hex("02 07000000 0100 41") + zeros(8) +
           from_hex("00000000 6400 42") + zeros(8),
       {"strategy:3 is S 1 product:7 / B 100 XYZ"}},
  };
}

}  // namespace

TEST_CASE("every MEI message, byte for byte") {
  for (const auto& [packet, events] : every_mei_message()) {
    CAPTURE(events);
    MeiBench bench;
    CHECK(bench.decode(packet).why.empty());
    CHECK(bench.lines() == events);
    CHECK(mei::frame(packet + "more").length == packet.size());
    CHECK(mei::match_start(packet) == Match::yes);
  }
}

TEST_CASE("an MEI notification has the exchange's time, and a request the capture's") {
  MeiBench bench;
  bench.decode(mei_execution("E"));
  bench.decode(mei_equote());
  CHECK(bench.events.at(0).time == ten_am + Duration(1));
  CHECK(bench.events.at(1).time == bench.captured);
}

TEST_CASE("an MEI execution that is replayed counts once") {
  MeiBench bench;
  bench.decode(mei_execution("E", "05"));
  CHECK(bench.decode(mei_execution("E", "09")).kind == MessageResult::Kind::duplicate);
  CHECK(bench.events.size() == 1);
  CHECK(bench.counts().messages == 1);
  CHECK(bench.counts().duplicates == 1);
}

TEST_CASE("an MEI packet with no event gives its reason or its fault") {
  using enum MessageResult::Kind;
  struct Row {
    std::string packet;
    MessageResult::Kind kind;
    std::string why;
  };
  const std::string sound_bid = "07000000 00 ec2c0000 64000000 42 0000";
  const std::vector<Row> rows{
      {mei_login(), skipped, "mei_session_packet"},
      {mei_heartbeat(), skipped, "mei_session_packet"},
      {from_hex("0400") + "UQR ", skipped, "mei_other_message"},
      {mei_equote("NF"), skipped, "mei_unsupported_equote_type"},
      {liquidity_cancel("NN"), skipped, "mei_empty_request"},
      {mei_equote("ZA"), malformed, "is not an eQuote action"},
      {mei_equote("NZ"), malformed, "is not an eQuote type"},
      {mei_execution("Z"), malformed, "is not a kind of liquidity"},
      {bulk_quote("4400", "02", sound_bid), malformed, "shorter than its layout"},
      {from_hex("0200") + "S1", malformed, "shorter than its layout"},
  };
  for (const auto& [packet, kind, why] : rows) {
    CAPTURE(why);
    MeiBench bench;
    const MessageResult result = bench.decode(packet);
    CHECK(result.kind == kind);
    CHECK_THAT(result.why, contains(why));
    CHECK(bench.events.empty());
  }
}

namespace {

std::string unsequenced(const std::string& message) {
  return static_cast<char>(message.size() + 1) + zeros(1) + "U" + message;
}

/// Product 7 is offered at 1.18 for 20.
const std::string bare_offer = from_hex("07000000 182e0000 14000000") + "A";
const std::string undated_header = mei_request_header().substr(0, 8);

}  // namespace

TEST_CASE("Each version of MEI's requests is read") {
  const MakerQuote offer{"MM1", ProductId{7}, {std::nullopt, Level{118_cents, 20}}};
  MakerQuote masked = offer;
  masked.mask = 5;
  const std::string xyz = "XYZ        ";
  const auto [message, expected] = GENERATE_COPY(table<std::string, EventBody>({
      {"qq" + mei_request_header() + "\1" + zeros(32) + bare_offer + from_hex("0500"), masked},
      {"qm" + mei_request_header() + "\1" + zeros(4) + from_hex("07000000 00") + bare_offer.substr(4) +
           zeros(2),
       offer},
      {"QM" + undated_header + "\1" + bare_offer, offer},
      {"EQ" + undated_header + from_hex("07000000") + "CI" + from_hex("00000000 01010000") + zeros(9),
       Cancel{"257", "MM1"}},
      {"CE" + undated_header + from_hex("07000000") + "RI" +
           from_hex("00000000 01010000 f8adffffffffffff 05000000") + "B " + zeros(15),
       Replace{"257", "MM1", "258", -210_cents, 5}},
      {"XQ" + undated_header + xyz, MassCancel{"MM1", MassCancelScope::simple_quotes, "XYZ"}},
      {"XK" + undated_header + xyz + "QN" + zeros(8),
       MassCancel{"MM1", MassCancelScope::standing_quotes, "XYZ"}},
      {"xk" + mei_request_header() + xyz + "SN\6" + zeros(7),
       MassCancel{"MM1", MassCancelScope::standing_quotes, "XYZ", 6}},
      {"QP" + mei_exchange_time() + "MM1 " + xyz + "R",
       MassCancel{"MM1", MassCancelScope::simple_quotes, "XYZ", {}, true}},
      {"QC" + mei_exchange_time() + "MM1 " + xyz + "R",
       MassCancel{"MM1", MassCancelScope::complex_quotes, "XYZ", {}, true}},
      {"UN" + mei_exchange_time() + xyz + "HM" + zeros(8), Status{"XYZ", TradingState::halted}},
  }));
  CAPTURE(message);
  MeiBench bench;
  bench.decode(unsequenced(message));
  REQUIRE(bench.events.size() == 1);
  CHECK(bench.events[0].body == expected);
  CHECK(mei::match_start(unsequenced(message)) == Match::yes);
}

TEST_CASE("A reopening takes effect at its expected time") {
  MeiBench bench;
  bench.decode(unsequenced("UN" + mei_exchange_time() + "XYZ        RM" + from_hex("00987ddfcb200000")));
  CHECK(bench.events.at(0).time == ten_am + std::chrono::minutes(1));
}

TEST_CASE("What a connection carries in a test session is marked as a test") {
  MeiBench bench;
  for (const char status : {'1', '2'}) {
    bench.decode(unsequenced("SN" + mei_exchange_time() + "MEI2.2  \1" + status));
    bench.decode(mei_equote());
    CHECK(bench.events.back().session == (status == '1' ? Session::test : Session::regular));
  }
}

TEST_CASE("An answer without an id rejects its eQuote") {
  MeiBench bench;
  bench.decode(mei_equote());
  CHECK(bench.decode(unsequenced("ER" + undated_header + from_hex("0900000000000000") + " ")).kind ==
        MessageResult::Kind::skipped);
  bench.decode(unsequenced("ER" + undated_header + zeros(8) + "V"));
  CHECK(bench.events.back().body ==
        EventBody(Report{.id = "258", .member = "MM1", .state = ReportState::rejected, .text = "V"}));
}

TEST_CASE("A request of an unknown type draws a warning, once") {
  MeiBench bench;
  CHECK(bench.decode(unsequenced("ZZ" + zeros(9))).why == "mei_other_message");
  CHECK(bench.warnings.empty());
  bench.decode(mei_login());
  for (int copy = 0; copy < 2; ++copy)
    CHECK(bench.decode(unsequenced("ZZ" + zeros(9))).why == "mei_unknown_request");
  REQUIRE(bench.warnings.size() == 1);
  CHECK_THAT(bench.warnings[0], contains("MEI requests of type 'ZZ' are not read"));
}

}  // namespace tapewatch::test::order_entry
