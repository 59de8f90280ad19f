#include <fmt/core.h>

#include "db/read/alert_queue.hpp"
#include "db/read/member_history.hpp"
#include "tests/replay/written_flow.hpp"
#include "tests/support/catch.hpp"

// Evasive and innocent flows at the close, from events to stored alerts.

namespace tapewatch::test {
namespace {

/// V's dcEBBO and cNBBO are both 1.15 x 1.25.
const std::string tight_home_market = R"(
  09:31:00 quote instrument=A venue=EMERALD bid=3.15 bid_size=10 ask=3.20 ask_size=10
  09:31:00 quote instrument=B venue=EMERALD bid=1.95 bid_size=10 ask=2.00 ask_size=10
)";

const Rows sure_cross{"close_truncated_cross|BD1|high"};
const Rows weak_cross{"close_truncated_cross|BD1|low"};

/// BD1 buys 100 A at 3.18 for a customer, against itself.
std::string prime_at(const std::string& time, const std::string& id, const std::string& more = "") {
  return fmt::format(
      "\n{0} cross mechanism=prime id={1} contra_id=c{1} member=BD1 origin=priority_customer "
      "instrument=A side=buy size=100 price=3.18 {2}\n",
      time, id, more);
}

}  // namespace

TEST_CASE("a cross at the close is found behind a replace, a decoy or a cancel") {
  const std::string start = "15:59:59.960 order id=1 member=BD1 instrument=V side=sell price=1.18 flags=aoa ";
  const std::string disguise =
      GENERATE("size=300\n 15:59:59.961 replace id=1 member=BD1 new_id=2 price=1.17",
               "size=300\n 15:59:59.961 replace id=1 member=BD1 new_id=2 flags=market",
               "size=1\n 15:59:59.961 order id=2 member=BD1 instrument=V side=sell size=299 price=1.18",
               "size=5\n 15:59:59.961 order id=2 member=BD7 instrument=V side=sell size=300 price=1.18\n"
               "15:59:59.962 cancel id=1 member=BD1");
  INFO(disguise);
  const WrittenFlow day(tight_home_market + start + disguise + R"(
    15:59:59.970 order id=3 member=BD7 instrument=V side=buy size=300 price=1.18 tif=aoc)");
  CHECK(day.alerts() == sure_cross);
  CHECK(day.select("filled FROM auctions") == Rows{"300"});
  CHECK(day.select("member, role FROM alert_parties ORDER BY 1") == Rows{"BD1|initiator", "BD7|affiliate"});
}

TEST_CASE("a PRIME cut short is no cross if outsiders got all that the rule gives them") {
  // One rival leaves the initiator 50%. A smaller answer leaves it the rest.
  const auto [size, alerts] =
      GENERATE(table<int, Rows>({{100, {}}, {50, {}}, {40, weak_cross}, {39, sure_cross}}));
  const WrittenFlow day(
      tight_home_market + prime_at("15:59:59.960", "1") +
      fmt::format("15:59:59.970 order id=2 member=BD3 instrument=A side=sell size={} price=3.18 tif=aoc",
                  size));
  CHECK(day.alerts() == alerts);
}

TEST_CASE("a wholesaler's last PRIME is a weak lead if members had time to answer it") {
  const auto [hours, start, alerts] = GENERATE(table<std::vector<int>, std::string, Rows>({
      {{10, 11, 12, 13, 14}, "15:59:59.990", weak_cross},
      {{10, 11, 12, 13, 14}, "15:59:59.991", sure_cross},
      {{10, 11, 12, 13}, "15:59:59.990", sure_cross},
      {{14, 14, 14, 14, 14}, "15:59:59.990", sure_cross},
  }));
  std::string flow = tight_home_market + prime_at(start, "last");
  for (std::size_t i = 0; i < hours.size(); ++i)
    flow += prime_at(fmt::format("{}:0{}:00", hours[i], i), std::to_string(i));
  CHECK(WrittenFlow(flow).alerts() == alerts);
}

TEST_CASE("every party to a divided contra order is filled and listed") {
  const WrittenFlow day(tight_home_market +
                        prime_at("15:59:59.960", "1", "contra_allocations=30+firm+BD1;+70+market_maker+MM7"));
  CHECK(day.select("member, size FROM fills WHERE side = 'sell' ORDER BY 1") == Rows{"BD1|30", "MM7|70"});
  CHECK(day.alerts() == sure_cross);
  CHECK(day.select("member, role FROM alert_parties ORDER BY 1") == Rows{"BD1|initiator", "MM7|contra"});
}

TEST_CASE("a responder is a party to its meetings, and a resting order has none") {
  const bool answers = GENERATE(true, false);
  std::string flow = tight_home_market;
  if (!answers)
    flow +=
        "15:00:00 order id=r member=BD3 origin=priority_customer instrument=A side=sell size=300 price=3.18";
  for (const int tenths : {1, 4, 7}) {
    flow += prime_at(fmt::format("15:59:59.{}", tenths), std::to_string(tenths));
    if (answers)
      flow += fmt::format(
          "15:59:59.{0}1 order id={0} member=BD3 instrument=A side=sell size=100 price=3.17 tif=aoc", tenths);
  }
  const WrittenFlow day(flow);
  CHECK(day.select("sum(size) FROM fills WHERE member = 'BD3'") == Rows{"300"});
  CHECK(day.alerts() == Rows(answers ? 1 : 0, "close_prearranged|BD1|high"));
  const Database db = open_database(day.database());
  CHECK(list_alerts(db, {.member = "BD3"}, AlertOrder::score, {}).size() == day.alerts().size());
  CHECK(member_history(db, "BD3", "main").alerts_as_other_party == std::ssize(day.alerts()));
}

TEST_CASE("a mark stands unless the market comes to it, or a lasting print takes it back") {
  const Rows mark{"close_marking|BD1|high"};
  const auto [then, alerts] = GENERATE_COPY(table<std::string, Rows>({
      {"", mark},
      {"15:59:59.05 quote instrument=A venue=CBOE bid=3.30 bid_size=10 ask=3.35 ask_size=10", {}},
      {"15:59:59.5 trade instrument=V venue=CBOE price=1.20 size=1", {}},
      {"15:59:59.5 trade instrument=V venue=CBOE price=1.39 size=1", mark},
      {"15:59:59.5 trade instrument=V venue=CBOE price=1.20 size=1\n"
       "16:05:00 trade instrument=V venue=CBOE price=1.20 size=1 trade_action=cancel",
       mark},
  }));
  INFO(then);
  const std::string side = GENERATE("buy", "sell");
  CHECK(WrittenFlow(wide_home_market +
                    "15:59:59 cross mechanism=prime id=1 contra_id=2 member=BD1 instrument=V size=50 " +
                    "price=1.40 side=" + side + "\n" + then)
            .alerts() == alerts);
}

TEST_CASE("a contra order supplied no more than its own reports show") {
  const std::string first = GENERATE("", "trade_id=1");
  const std::string second = first.empty() ? "" : "trade_id=2";
  const WrittenFlow day(tight_home_market + prime_at("15:59:59.960", "1") +
                        fmt::format(R"(
    16:00:00.001 report id=1 member=BD1 state=fill size=60 price=3.18 {1}
    16:00:00.001 report id=c1 member=BD1 state=fill size=40 price=3.18 {0}
    16:00:00.001 report id=1 member=BD1 state=fill size=40 price=3.18 {0})",
                                    first, second));
  CHECK(day.select("contra_order_id, sum(size) FROM fills WHERE order_id = '1' GROUP BY 1") ==
        Rows{"-|60", "c1|40"});
  CHECK(day.alerts().empty());
}

TEST_CASE("a cross is found though its reports are late, or the model rejects it") {
  const auto [quote, reported] = GENERATE(table<std::string, std::string>({
      {"", "16:00:00.9"},
      {"15:59:59.9595 quote instrument=A venue=CBOE bid=3.15 bid_size=1 ask=3.17 ask_size=1", "16:00:00.001"},
  }));
  const WrittenFlow day(tight_home_market + quote + prime_at("15:59:59.960", "1") +
                        fmt::format(R"(
    15:59:59.975 report id=1 member=BD1 state=accepted
    {0} report id=1 member=BD1 state=fill size=100 price=3.18
    {0} report id=c1 member=BD1 state=fill size=100 price=3.18)",
                                    reported));
  CHECK(day.select("filled, (end_ns - start_ns) / 1000000 FROM auctions") == Rows{"100|40"});
  CHECK(day.alerts() == sure_cross);
}

TEST_CASE("a cross with an innocent reading is a weak lead") {
  const auto [before, accounts, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"12:00:00 auction_notice instrument=B mechanism=prime side=buy price=1.98 matched=1", "X",
       "the exchange announced no such auction"},
      {"", "Y", "between two customers' accounts"},
  }));
  const WrittenFlow day(tight_home_market + before + R"(
    15:59:59.960 order id=1 member=BD1 origin=customer account=X instrument=V side=buy size=5 price=1.22 flags=aoa
    15:59:59.970 order id=2 member=BD1 origin=customer instrument=V side=sell size=5 price=1.22 account=)" +
                        accounts);
  REQUIRE(day.alerts() == weak_cross);
  CHECK_THAT(day.select("summary FROM alerts").at(0), contains(cause));
}

TEST_CASE("a mark that its initiator did not choose is a weak lead") {
  const auto [flow, cause] = GENERATE(table<std::string, std::string>({
      {R"(15:50:00 status underlying=XYZ state=halted
          15:51:00 order id=1 member=BD1 instrument=V side=buy size=10
          15:59:59 status underlying=XYZ state=open
          15:59:59.01 order id=2 member=BD3 instrument=V side=sell size=10 price=1.50 tif=aoc)",
       "the exchange chose when it began"},
      {R"(15:59:59 cross mechanism=prime id=1 contra_id=2 member=BD1 instrument=V side=buy size=10 price=1.20
          15:59:59.01 order id=3 member=BD3 instrument=V side=sell size=10 price=1.00 tif=aoc)",
       "another member's response improved it"},
      {R"(15:59:59 order id=1 member=BD1 instrument=V side=buy size=10 flags=aoa
          15:59:59.01 order id=3 member=BD3 instrument=V side=sell size=10 price=1.24 tif=aoc)",
       "the rule that gives it is assumed"},
      {R"(15:59:58 quote instrument=A venue=BOX bid=3.40 bid_size=1 ask=3.50 ask_size=1
          15:59:59 cross mechanism=prime id=1 contra_id=2 member=BD1 instrument=V side=buy size=10 price=1.40)",
       "the market was crossed, at 1.40 / 1.25"},
  }));
  const WrittenFlow day(wide_home_market + flow);
  REQUIRE(day.alerts() == Rows{"close_marking|BD1|low"});
  CHECK_THAT(day.select("summary FROM alerts").at(0), contains(cause));
}

TEST_CASE("a response counts as an answer, though its auction is not in the inputs") {
  std::string flow =
      tight_home_market +
      "12:00:00 order id=x member=BD3 instrument=B side=sell size=1 price=1.98 tif=aoc auction_id=9";
  for (const int tenths : {1, 4, 7}) {
    flow += prime_at(fmt::format("15:59:59.{}", tenths), std::to_string(tenths)) +
            fmt::format(
                "15:59:59.{0}1 order id={0} member=BD3 instrument=A side=sell size=100 price=3.17 tif=aoc",
                tenths);
  }
  CHECK(WrittenFlow(flow).alerts().empty());
  CHECK_THAT(WrittenFlow(flow, {"close.min_meeting_pct=75"}).select("summary FROM alerts").at(0),
             contains("answered 4 auctions all day"));
}

TEST_CASE("an order that only shrinks has still rested") {
  std::string flow = tight_home_market + R"(
    15:00:00 order id=r member=BD3 origin=priority_customer instrument=A side=sell size=400 price=3.18
    15:59:58 replace id=r member=BD3 new_id=s size=300)";
  for (const int tenths : {1, 4, 7})
    flow += prime_at(fmt::format("15:59:59.{}", tenths), std::to_string(tenths));
  const WrittenFlow day(flow);
  CHECK(day.select("sum(size) FROM fills WHERE order_id = 's'") == Rows{"300"});
  CHECK(day.alerts().empty());
}

TEST_CASE("a stranger's resting order does not make a PRIME contested") {
  CHECK(WrittenFlow(tight_home_market +
                    "15:00:00 order id=r member=BD3 origin=priority_customer instrument=A side=sell size=50 "
                    "price=3.18" +
                    prime_at("15:59:59.998", "1"))
            .alerts() == sure_cross);
}

TEST_CASE("an ISO PRIME is no mark only if it swept") {
  const auto [away, marks] = GENERATE(table<std::string, Rows>({
      {"15:59:59.002 trade instrument=A venue=CBOE price=3.20 size=10 condition=S", {}},
      {R"(15:59:58.3 quote instrument=A venue=CBOE bid=3.15 bid_size=10
          15:59:58.4 quote instrument=A venue=CBOE bid=3.15 bid_size=10 ask=3.20 ask_size=10)",
       {"close_marking|BD1|high"}},
  }));
  CHECK(WrittenFlow(wide_home_market + away + R"(
    15:59:59 cross mechanism=prime id=1 contra_id=2 member=BD1 instrument=A side=buy size=50 price=3.50 flags=iso)")
            .alerts() == marks);
}

TEST_CASE("a mark weighs only what traded at its price") {
  const WrittenFlow day(wide_home_market + R"(
    15:59:59 cross mechanism=prime id=1 contra_id=2 member=BD1 instrument=V side=buy size=100 price=1.70
    15:59:59.01 order id=3 member=BD3 instrument=V side=sell size=99 price=1.20 tif=aoc)");
  CHECK(day.select("detector, contracts, dollars FROM alerts") == Rows{"close_marking|1|45"});
}

TEST_CASE("one unfilled order that is tried five times is a weak pattern") {
  std::string flow = tight_home_market;
  for (const int tenths : {0, 3, 6, 9, 12}) {
    flow += fmt::format(
        "15:59:{:.1f} order id={} member=BD1 instrument=V side=buy size=5 price=1.22 flags=aoao\n",
        58.1 + tenths / 10.0, tenths);
  }
  CHECK(WrittenFlow(flow).alerts() == Rows{"close_auction_pattern|BD1|low"});
}

TEST_CASE("customers' orders that others fill are a weak pattern") {
  const auto [origin, confidence] =
      GENERATE(table<std::string, std::string>({{"customer", "low"}, {"firm", "high"}}));
  std::string flow = tight_home_market;
  for (int n = 0; n < 5; ++n) {
    flow += fmt::format(R"(
      15:59:{0:.1f} order id={1} member=BD1 origin={2} account=C{1} instrument=V side=buy size=5 price=1.22 flags=aoa
      15:59:{0:.1f}1 order id={1} member=MM{1} instrument=V side=sell size=5 price=1.22 tif=aoc)",
                        58.1 + 0.3 * n, n, origin);
  }
  CHECK(WrittenFlow(flow).alerts() == Rows{"close_auction_pattern|BD1|" + confidence});
}

}  // namespace tapewatch::test
