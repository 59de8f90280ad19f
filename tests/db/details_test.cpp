#include "db/read/alert_detail.hpp"
#include "db/read/auction_detail.hpp"
#include "db/read/member_history.hpp"
#include "db/read/run_detail.hpp"
#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

/// Twice over, under two labels, so that a query that strays outside its run finds something.
Database stored_busy_day(const TempFolder& folder) {
  SampleRun run = busy_day();
  run.store(folder / "day.db");
  run.label = "test";
  run.store(folder / "day.db");
  return open_database(folder / "day.db");
}

}  // namespace

TEST_CASE("an alert comes with its evidence in time order, and the quotes for its chart") {
  const TempFolder folder;
  const AlertDetail detail = alert_detail(stored_busy_day(folder), "a1");
  CHECK(detail.alert.instrument == to_string(call_spread));
  REQUIRE(detail.evidence.size() == 2);
  CHECK(detail.evidence[0].venue == Venue::cboe);
  CHECK(detail.evidence[0].quote == Bbo{Level{110_cents, 5}, Level{118_cents, 50}});
  CHECK(detail.evidence[1].source.record == 9);
  REQUIRE(detail.trade_throughs.size() == 1);
  CHECK(detail.trade_throughs[0].swept_size == 20);
}

TEST_CASE("an auction comes with its responses, allocation, collars and record") {
  const TempFolder folder;
  const Database db = stored_busy_day(folder);
  const std::vector<StoredAuction> found = find_auctions(db, {}, "A1");
  REQUIRE(found.size() == 1);
  const AuctionDetail detail = auction_detail(db, found[0]);
  CHECK(detail.auction.order_id == "C1");
  CHECK(detail.auction.national.ask == 185_cents);
  CHECK(detail.auction.source.record == 8);
  CHECK(std::vector{detail.responses.size(), detail.allocations.size(), detail.ladder.size(),
                    detail.collars.size(), detail.differences.size(), detail.sightings.size(),
                    detail.alerts.size()} == std::vector<std::size_t>{1, 1, 1, 1, 1, 2, 1});
  CHECK(detail.responses.at(0).time == eastern("10:00:00.05"));
  CHECK(detail.allocations.at(0).tier == "other");
  CHECK(detail.collars.at(0).reference_price == 185_cents);
  CHECK(detail.differences.at(0).expected == "2.05");

  CHECK(auctions_of_runs(db, visible_runs(db, "main", {}), {}).size() == 1);
  CHECK(count_auctions(db, visible_runs(db, "main", {})) == 1);
  CHECK(auctions_of_member(db, {}, "BD2", {}).size() == 1);
  CHECK(auctions_of_member(db, {}, "BD2", {.offset = 1}).empty());
  CHECK_THROWS_WITH(find_auctions(db, {.date = parse_date("2023-03-16")}, "A1"),
                    contains("no auction 'A1' on 2023-03-16"));
}

TEST_CASE("a member's history counts each day's alerts and auctions") {
  const TempFolder folder;
  const Database db = stored_busy_day(folder);
  const MemberHistory history = member_history(db, "BD2");
  const MemberDay& day = history.days.at(parse_date("2023-03-15"));
  CHECK(std::vector{day.alerts, day.auctions, day.closing_auctions, day.truncated_crosses,
                    day.filled_at_close} == std::vector<std::int64_t>{1, 1, 1, 0, 4});
  CHECK(history.closing_contras.at(0).member == "BD3");
  CHECK(history.closing_contras.at(0).size == 4);
  CHECK(member_history(db, "BD3").days.empty());
  CHECK_THROWS_WITH(member_history(db, "BD4"), contains("nothing of member 'BD4'"));
}

TEST_CASE("a run comes with all that it read and could not use") {
  const TempFolder folder;
  const Database db = stored_busy_day(folder);
  const RunDetail detail = run_detail(db, 2);
  CHECK(detail.run.label == "test");
  CHECK(detail.settings == std::map<std::string, std::string>{{"rules.mpc_setting", "0.25"}});
  CHECK(detail.inputs.at(0).used == 7);
  CHECK(detail.channels.at(0).counts.bad_checksums == 3);
  CHECK(detail.skipped.at(0).first.record == 4);
  CHECK(detail.gap_count == 1);
  CHECK(detail.gaps.at(0).since == eastern("09:59:59"));
  CHECK(detail.unlinked.at("report_for_unknown_order") == 1);
  CHECK(all_runs(db).size() == 2);
  CHECK_THROWS_WITH(run_detail(db, 3), contains("no run 3"));
}

}  // namespace tapewatch::test
