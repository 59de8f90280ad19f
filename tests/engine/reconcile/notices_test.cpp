#include "tests/engine/reconcile/script.hpp"

namespace tapewatch::reconcile_test {
namespace {

void start_model_clep(Script& day) {
  day.at(0).accepts("A/1", "buy 10 at 3.00", spread);
  day.starts("M1", Mechanism::clep, "A/1", "10 at 2.10");
}

/// B answers, and the model's auction ends with 10 traded.
void fill_model_clep(Script& day) {
  day.at(60).accepts("B/2", "sell 10 at 2.10", spread);
  day.at(200).trades("A/1", "B/2", "10 at 2.10", "M1");
  day.ends("M1", 10);
}

}  // namespace

TEST_CASE("A linked auction is one row under the announced id") {
  Script day;
  const int time = GENERATE(-1, 1);
  if (time < 0) day.at(time, Feed::ais).notice("502", Mechanism::clep, "sell 10 at -2.10", reversed_spread);
  start_model_clep(day);
  if (time > 0) day.at(time, Feed::ais).notice("502", Mechanism::clep, "sell 10 at -2.10", reversed_spread);
  fill_model_clep(day);
  day.at(201).report_fill("A/1", "10 at 2.10", {.trade_id = "72", .auction_id = "502"});
  day.at(201, Feed::ctom).print("10 at 2.10", {.trade_id = "72"}, spread);
  day.finish();
  const std::string span = std::to_string(time) + "-" + std::to_string(time + 200);
  CHECK(day.auctions() == Lines{"502 clep A/1 buy 10 at 2.10, " + span + " timer, filled 10 observed"});
  CHECK(day.fills() ==
        Lines{"B/2 10 at 2.10 with A/1 observed in 502", "A/1 10 at 2.10 with B/2 observed in 502"});
  CHECK(day.prints() == Lines{"10 at 2.10 on ctom by A/1 B/2 in 502"});
  CHECK(day.all<AuctionStarted>().size() == 1);
  CHECK(day.differences().empty());
}

TEST_CASE("Fills made before the notice, and differences, take the announced id too") {
  Script day;
  start_model_clep(day);
  day.trades("A/1", "", "4 at 2.10", "M1");
  day.at(50, Feed::ais).notice("502", Mechanism::clep, "buy 10 at 2.10");
  day.at(50).report_fill("A/1", "4 at 2.05");
  day.at(200).ends("M1", 4);
  day.finish();
  CHECK(day.fills() == Lines{"A/1 4 at 2.05 with nobody observed in 502"});
  CHECK(day.differences() == Lines{"price A/1 in 502: 2.10 | 2.05"});
}

TEST_CASE("An auction with no notice keeps the model's id, and is missing only if AIS would show it") {
  Script day;
  start_model_clep(day);
  fill_model_clep(day);
  day.at(201).report_fill("A/1", "10 at 2.10", {.auction_id = "502"});
  Lines differences;
  SECTION("no AIS") {}
  SECTION("AIS in another class") { day.at(9000, Feed::ais).event(Status{.underlying = "ABC"}); }
  SECTION("AIS") {
    day.at(9000, Feed::ais).event(Status{.underlying = "XYZ"});
    differences = {"missing_auction A/1 in M1: clep to buy 10 at 2.10 | no notice"};
  }
  SECTION("AIS with a gap that shows later") {
    day.at(9000, Feed::ais).event(Status{.underlying = "XYZ"});
    day.gap_since(-500);
  }
  day.finish();
  CHECK(day.auctions() == Lines{"M1 clep A/1 buy 10 at 2.10, 0-200 timer, filled 10 modelled"});
  CHECK(day.fills().back() == "A/1 10 at 2.10 with B/2 observed in M1");
  CHECK(day.differences() == differences);
}

TEST_CASE("A ladder at other prices is one difference") {
  Script day;
  start_model_clep(day);
  day.at(1, Feed::ais).notice("502", Mechanism::clep, "buy 10 at 2.15");
  day.at(200).ends("M1");
  day.starts("M2", Mechanism::clep, "A/1", "10 at 2.35");
  day.at(201, Feed::ais).notice("503", Mechanism::clep, "buy 10 at 2.40");
  day.at(400).ends("M2");
  day.at(401, Feed::ais).notice("504", Mechanism::clep, "buy 10 at 2.65");
  day.finish();
  CHECK(day.auctions() == Lines{"502 clep A/1 buy 10 at 2.15, 1-201 timer, filled 0 observed",
                                "503 clep A/1 buy 10 at 2.40, 201-401 timer, filled 0 observed",
                                "504 clep A/1 buy 10 at 2.65, 401-601 timer, filled 0 observed"});
  CHECK(day.differences() == Lines{"price A/1 in 502: started at 2.10 | started at 2.15"});
  for (const Auction& auction : day.all<Auction>()) CHECK(auction.ladder_id == "502");
}

TEST_CASE("A cLEP ladder is rebuilt from notices and prints, beside the implied collar") {
  // The cNBBO is 4.05 - 2.40 = 1.65 bid, and 4.15 - 2.30 = 1.85 offered.
  const auto [side, first, second] = GENERATE(table<std::string, std::string, std::string>({
      {"buy", "2.10", "2.35"},
      {"sell", "1.40", "1.15"},
  }));
  Script day;
  day.at(-5000, Feed::opra).quote(call, 405_cents, 415_cents);
  day.quote(far_call, 230_cents, 240_cents);
  day.at(0, Feed::ais).notice("502", Mechanism::clep, side + " 10 at " + first);
  day.at(100, Feed::opra).quote(call, 400_cents, 420_cents);
  day.at(200, Feed::ctom).print("4 at " + first, {}, spread);
  day.at(201, Feed::ais).notice("503", Mechanism::clep, side + " 6 at " + second);
  day.at(452, Feed::ctom).print("6 at " + second, {}, spread);
  day.at(900, Feed::ais).notice("504", Mechanism::clep, side + " 1 at 2.00");
  day.finish();

  const std::vector<Auction> auctions = day.all<Auction>();
  REQUIRE(auctions.size() == 3);
  CHECK(day.auctions()[0] ==
        "502 clep nobody " + side + " 10 at " + first + ", 0-200 timer, filled 4 observed");
  CHECK(auctions[0].implied_collar == parse_price(first));
  CHECK(auctions[1].implied_collar == parse_price(second));
  CHECK(auctions[1].filled == 0);
  CHECK(auctions[1].ladder_id == "502");
  CHECK(auctions[1].step == 2);
  CHECK(auctions[2].ladder_id == "504");
  CHECK(day.differences().empty());
}

TEST_CASE("The close or a halt ends an announced auction") {
  constexpr std::int64_t close = std::int64_t{6} * 3'600'000;
  Script day;
  day.at(0, Feed::ais).notice("501", Mechanism::complex, "buy 20 at 1.07");
  day.at(30).event(Status{"ABC", TradingState::halted});
  day.at(40).event(Status{"XYZ", TradingState::halted});
  day.at(close - 5, Feed::ais).notice("502", Mechanism::complex, "buy 20 at 1.07");
  day.notice("502", Mechanism::complex, "buy 20 at 1.07");
  day.at(close, Feed::ctom).print("20 at 1.07", {}, spread);
  day.finish();
  CHECK(day.auctions() ==
        Lines{"501 complex nobody buy 20 at 1.07, 0-40 halt, filled 0 observed",
              "502 complex nobody buy 20 at 1.07, 21599995-21600000 close, filled 20 observed"});
  CHECK(day.unlinked() == Lines{"repeated_notice"});
}

TEST_CASE("An ISO PRIME is announced as a PRIME") {
  Script day;
  std::string initiator = "nobody";
  const bool is_modelled = GENERATE(false, true);
  if (is_modelled) {
    day.accepts("A/1", "buy 50 at 1.20", call, TicketRole::agency);
    day.starts("M1", Mechanism::iso_prime, "A/1", "40 at 1.20");
    initiator = "A/1";
  }
  day.at(0, Feed::ais).notice("601", Mechanism::prime, "buy 40 at 1.20", call);
  day.at(99, Feed::tom).print("7 at 1.19", {.condition = 'I'});
  if (is_modelled) {
    day.at(100).trades("A/1", "", "40 at 1.20", "M1");
    day.ends("M1", 40);
  }
  day.at(100, Feed::tom).print("40 at 1.20", {.condition = 'b'});
  day.finish();
  CHECK(day.auctions() ==
        Lines{"601 iso_prime " + initiator + " buy 40 at 1.20, 0-100 timer, filled 40 observed"});
  CHECK(day.prints().front() == "7 at 1.19 on tom");
  CHECK(day.differences().empty());
}

TEST_CASE("An auction is unexpected if the model saw its order, or if the flow is complete") {
  Script day;
  day.settings.input.complete_flow = GENERATE(false, true);
  day.accepts("A/1", "buy 10 at 1.07", spread);
  day.at(1, Feed::ais).notice("501", Mechanism::complex, "buy 10 at 1.07");
  day.at(1000, Feed::ais).notice("502", Mechanism::complex, "buy 10 at 1.07");
  day.finish();
  Lines expected{"unexpected_auction A/1 in 501: no auction | complex to buy 10 at 1.07"};
  if (day.settings.input.complete_flow) {
    expected.emplace_back("unexpected_auction nobody in 502: no auction | complex to buy 10 at 1.07");
  }
  CHECK(day.differences() == expected);
}

TEST_CASE("Prints show responses that the inputs lack") {
  Script day;
  start_model_clep(day);
  day.at(1, Feed::ais).notice("502", Mechanism::clep, "buy 10 at 2.10");
  day.at(200).ends("M1");
  day.at(201, Feed::ctom).print("10 at 2.05", {}, spread);
  day.finish();
  CHECK(day.auctions() == Lines{"502 clep A/1 buy 10 at 2.10, 1-201 timer, filled 10 observed"});
  CHECK(day.all<Auction>().front().modelled_filled == 0);
  CHECK(day.differences() == Lines{"size A/1 in 502: 0 filled | 10 filled"});
  CHECK(day.corrections == Lines{"adopt A/1 10"});
}

TEST_CASE("A what-if run keeps the model's auction") {
  Script day(ReconcileMode::what_if);
  start_model_clep(day);
  day.at(1, Feed::ais).notice("502", Mechanism::clep, "buy 10 at 2.00");
  fill_model_clep(day);
  day.at(201, Feed::ais).notice("503", Mechanism::clep, "buy 10 at 2.15");
  day.finish();
  CHECK(day.auctions() == Lines{"502 clep A/1 buy 10 at 2.10, 0-200 timer, filled 10 modelled"});
  CHECK(day.differences() == Lines{"price A/1 in 502: started at 2.10 | started at 2.00"});
  CHECK(day.unlinked() == Lines{"notice_not_adopted"});
}

}  // namespace tapewatch::reconcile_test
