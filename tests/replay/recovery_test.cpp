#include "db/read/comparison.hpp"
#include "tests/replay/written_flow.hpp"
#include "tests/support/catch.hpp"

// The model beside a record that disagrees with it, from events to stored rows and timelines.

namespace tapewatch::test {
namespace {

/// BD2 buys 10 V at up to 1.90, and is exposed at its collar of 1.50.
const std::string exposed_order = wide_home_market + R"(
  10:00:00 order id=1 member=BD2 instrument=V side=buy size=10 price=1.90
  10:00:00 report id=1 member=BD2 state=accepted
)";

/// The model fills all of it in the first auction. The exchange fills 4, and the rest a step later.
const std::string remainder_steps = exposed_order + R"(
  10:00:00.05 order id=2 member=BD3 instrument=V side=sell size=10 price=1.50 tif=aoc
  10:00:00.2 report id=1 member=BD2 state=fill size=4 price=1.50
  10:00:00.25 order id=3 member=BD4 instrument=V side=sell size=6 price=1.75 tif=aoc
  10:00:00.4 report id=1 member=BD2 state=fill size=6 price=1.75
)";

}  // namespace

TEST_CASE("a remainder that the reports leave goes on up its cLEP") {
  const WrittenFlow day(remainder_steps);
  CHECK(day.select("step, start_price, size, filled FROM auctions ORDER BY 1") ==
        Rows{"1|1.5|10|4", "2|1.75|6|6"});
  CHECK(day.select("size, price, contra_member FROM fills WHERE member = 'BD2' ORDER BY time_ns") ==
        Rows{"4|1.5|BD3", "6|1.75|BD4"});
  CHECK(day.select("kind FROM differences") == Rows{"size"});
  CHECK(day.alerts().empty());
}

TEST_CASE("a ladder goes on from its announced price") {
  const WrittenFlow day(exposed_order + R"(
    10:00:00 auction_notice auction_id=7 instrument=V mechanism=clep side=buy price=1.55 imbalance=10
    10:00:00.2 auction_notice auction_id=8 instrument=V mechanism=clep side=buy price=1.80 imbalance=10
    10:00:00.25 order id=2 member=BD3 instrument=V side=sell size=10 price=1.80 tif=aoc auction_id=8
    10:00:00.4 report id=1 member=BD2 state=fill size=10 price=1.80 auction_id=8)");
  CHECK(day.select("price FROM collars WHERE member = 'BD2' ORDER BY time_ns, price") ==
        Rows{"1.5", "1.55", "1.8"});
  CHECK(day.select("kind, expected, observed FROM differences") ==
        Rows{"price|started at 1.50|started at 1.55"});
  CHECK(day.alerts().empty());
  CHECK_THAT(day.outline("1"), contains("collar refuted"));
  CHECK_THAT(day.told("1", "collar").at(1), Catch::Matchers::EndsWith("as the exchange announced it"));
}

TEST_CASE("a response that names an announced auction trades in no other") {
  const WrittenFlow day(exposed_order + R"(
    10:00:00 auction_notice auction_id=7 instrument=V mechanism=clep side=buy price=1.50 imbalance=10
    10:00:00.2 auction_notice auction_id=8 instrument=V mechanism=clep side=buy price=1.75 imbalance=10
    10:00:00.25 order id=2 member=BD3 instrument=V side=sell size=10 price=1.50 tif=aoc auction_id=7)");
  CHECK(day.select("reason FROM order_events WHERE member = 'BD3' AND event = 'cancelled'") ==
        Rows{"no_auction"});
  CHECK(day.select("size FROM fills").empty());
}

TEST_CASE("where auctions are announced, a collar steps only through those that were") {
  const auto [price, alerts] =
      GENERATE(table<std::string, Rows>({{"1.75", {}}, {"1.76", {"collar_breach|BD2|low"}}}));
  const WrittenFlow day(exposed_order + R"(
    10:00:00 auction_notice auction_id=7 instrument=V mechanism=clep side=buy price=1.50 imbalance=10
    10:00:05 report id=1 member=BD2 state=fill size=10 price=)" +
                        price);
  CHECK(day.alerts() == alerts);
}

TEST_CASE("a fill against a response is in its cLEP, and bound by the announced price") {
  const WrittenFlow day(exposed_order + R"(
    10:00:00 auction_notice auction_id=7 instrument=V mechanism=clep side=buy price=1.50 imbalance=10
    10:00:00.05 order id=2 member=BD3 instrument=V side=sell size=10 price=1.60 tif=aoc
    10:00:00.2 report id=1 member=BD2 state=fill size=10 price=1.60 trade_id=T
    10:00:00.2 report id=2 member=BD3 state=fill size=10 price=1.60 trade_id=T)");
  CHECK(day.alerts() == Rows{"collar_breach|BD2|high"});
}

TEST_CASE("an order that is acknowledged and at once rejected was not accepted") {
  const auto [rejected, alerts] =
      GENERATE(table<std::string, Rows>({{"10:00:00.002", {}}, {"10:00:01", {"collar_breach|BD2|high"}}}));
  const WrittenFlow day(wide_home_market + R"(
    10:00:00 order id=1 member=BD2 instrument=A side=buy size=1 price=9.00
    10:00:00.001 report id=1 member=BD2 state=accepted
    )" + rejected + " report id=1 member=BD2 state=rejected");
  CHECK(day.alerts() == alerts);
}

TEST_CASE("a stock's passing move widens a collar as an option's does") {
  // The cNBO is 3.20 - 48.00, and for 20 ms 3.20 - 47.70.
  const auto [price, alerts] = GENERATE(table<std::string, std::size_t>({{"-44.25", 0}, {"-44.24", 1}}));
  const WrittenFlow day(wide_home_market + R"(
    09:59:00 quote instrument=XYZ bid=48.00 bid_size=100 ask=48.02 ask_size=100
    10:00:00 order id=1 member=BD2 instrument=B+1+XYZ230421C00050000+/+S+100+XYZ side=buy size=1 price=-44.20 stock_mark=long
    10:00:00.01 quote instrument=XYZ bid=47.70 bid_size=100 ask=47.72 ask_size=100
    10:00:00.03 quote instrument=XYZ bid=48.00 bid_size=100 ask=48.02 ask_size=100
    10:00:00.04 report id=1 member=BD2 state=fill size=1 price=)" +
                        price);
  CHECK(day.alerts().size() == alerts);
}

TEST_CASE("a filled order's collar does not step on towards a later correction") {
  const WrittenFlow day(exposed_order + R"(
    10:00:00.001 report id=1 member=BD2 state=fill size=10 price=1.50 trade_id=T
    10:01:00 report id=1 member=BD2 state=fill_corrected size=10 price=1.80 trade_id=T)");
  CHECK(day.select("detector FROM alerts") == Rows{"collar_breach"});
}

TEST_CASE("a replacement is held to its collar") {
  const WrittenFlow day(wide_home_market + R"(
    10:00:00 order id=1 member=BD2 instrument=V side=buy size=10 price=1.20
    10:00:01 replace id=1 member=BD2 new_id=2 price=1.60
    10:00:01 report id=2 member=BD2 state=fill size=10 price=1.60)");
  CHECK(day.alerts() == Rows{"collar_breach|BD2|high"});
  CHECK_THAT(day.select("summary FROM alerts").at(0), contains("0.10 above the price collar of 1.50"));
}

TEST_CASE("a cancelled or corrected trade leaves its auction's volume") {
  const auto [change, volume] = GENERATE(table<std::string, std::string>({
      {"state=fill_cancelled", "0|10"},
      {"state=fill_corrected size=7 price=1.50", "7|3"},
  }));
  const WrittenFlow day(exposed_order + R"(
    10:00:00.05 order id=2 member=BD3 instrument=V side=sell size=10 price=1.50 tif=aoc
    10:00:00.2 report id=1 member=BD2 state=fill size=10 price=1.50 trade_id=T
    11:00:00 report id=1 member=BD2 trade_id=T )" +
                        change);
  CHECK(day.select("filled, cancelled_size FROM auctions") == Rows{volume});
}

TEST_CASE("a step that the record refutes is told as refuted") {
  const WrittenFlow day(wide_home_market + R"(
    10:00:00 order id=1 member=BD2 instrument=A side=buy size=15 price=3.18 tif=ioc
    10:00:00.001 report id=1 member=BD2 state=fill size=15 price=3.18)");
  CHECK(day.outline("1") ==
        "received observed, accepted modelled, cancelled refuted, fill observed, difference observed");
}

TEST_CASE("a timeline says why an order or a response did not fill") {
  const WrittenFlow day(exposed_order + R"(
    10:00:00.05 order id=2 member=BD3 origin=priority_customer instrument=V side=sell size=10 price=1.50 tif=aoc
    10:00:00.06 order id=3 member=BD4 instrument=V side=sell size=10 price=1.50 tif=aoc
    10:00:00.2 report id=1 member=BD2 state=fill size=10 price=1.50
    11:00:00 order id=4 member=BD5 instrument=V side=sell size=5 price=1.22
    11:00:01 order id=5 member=BD6 instrument=V side=sell size=3 price=1.21
    11:00:02 order id=6 member=BD8 instrument=V side=buy size=3 price=1.22
    11:00:03 cancel id=4 member=BD5
    12:00:00 order id=7 member=BD9 instrument=A side=buy size=1 price=3.18 tif=ioc)");
  CHECK_THAT(day.told("3", "unfilled").at(0), contains("10 at 1.50 to BD3's order 2 (priority_customer)"));
  CHECK_THAT(day.told("4", "unfilled").at(0), contains("3 at 1.21 to BD6's order 5 (a better price)"));
  CHECK_THAT(day.told("7", "cancelled").at(0), contains("its limit never reached the next offer, 3.60"));
}

TEST_CASE("a difference is put down to clock order only if another message was within the skew") {
  const auto [cancelled, raced] =
      GENERATE(table<std::string, std::string>({{"00.998", "1"}, {"00.997", "0"}}));
  const WrittenFlow day(wide_home_market + "10:00:" + cancelled + R"( cancel id=1 member=BD3
    10:00:00 order id=1 member=BD3 instrument=A side=sell size=5 price=3.18
    10:00:01 order id=2 member=BD2 instrument=A side=buy size=5 price=3.18 tif=ioc
    10:00:01 report id=2 member=BD2 state=fill size=5 price=3.18)");
  CHECK(day.select("kind, clock_order FROM differences") == Rows{"unexpected_fill|" + raced});
}

TEST_CASE("a what-if adopts the record unless its rules differ from main's") {
  const std::vector<std::string> real{"rules.mpc_setting=0.25", "rules.valid_quote_width=4.00"};
  const WrittenFlow day(remainder_steps, real);
  day.replay_as("same", real);
  day.replay_as("other", {});
  const Database db = open_database(day.database());
  for_each_change(db, pair_days(db, "main", "same", std::nullopt).at(0), [](const Change& change) {
    FAIL_CHECK(change.id + ": " + change.before + " | " + change.after);
  });
  CHECK(day.select("label, adopts_record, sum(size * price) FROM runs JOIN fills USING (run_id) "
                   "WHERE member = 'BD2' GROUP BY 1") == Rows{"main|1|16.5", "other|0|15.0", "same|1|16.5"});
}

TEST_CASE("a route that is exactly a venue's next quote answers for the one before") {
  const auto [size, alerts] = GENERATE(table<std::string, std::size_t>({{"6", 0}, {"7", 1}}));
  const WrittenFlow day(wide_home_market + R"(
    10:00:00 route id=1 member=BD2 venue=BOX instrument=A side=buy size=5 price=3.21 flags=iso tif=ioc
    10:00:00 route id=2 member=BD2 venue=CBOE instrument=A side=buy size=6 price=3.21 flags=iso tif=ioc
    10:00:00.001 quote instrument=A venue=CBOE bid=3.15 bid_size=10 ask=3.21 ask_size=)" +
                            size,
                        {"input.complete_routes=true"});
  CHECK(day.alerts().size() == alerts);
}

}  // namespace tapewatch::test
