#include "db/reviews.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

SampleRun run_raising(const std::string& alert_id) {
  return {.digest = alert_id, .findings = {sample_alert(alert_id)}};
}

SampleRun day_with_truncated_cross(const std::string& date) {
  SampleRun run{.date = date, .findings = closing_auctions(date, 0, 1)};
  std::get<AuctionProfile>(run.findings[0]).truncated_cross_alert_id = "cross on " + date;
  return run;
}

Rows pattern_dates(const std::string& db) {
  Rows dates = rows(db,
                    "SELECT trading_date FROM alerts JOIN runs USING (run_id) WHERE detector = "
                    "'close_auction_pattern' ORDER BY 1");
  CHECK(dates == rows(db, "SELECT trading_date FROM queue_rows ORDER BY 1"));
  return dates;
}

}  // namespace

TEST_CASE("the same replay again adds nothing, and any other adds a run") {
  const auto [again, runs] = GENERATE(table<SampleRun, std::string>({
      {SampleRun{}, "1"},
      {SampleRun{.date = "2023-03-16"}, "2"},
      {SampleRun{.label = "test"}, "2"},
      {SampleRun{.shard = {0, 2}}, "2"},
      {SampleRun{.settings = "{}"}, "2"},
      {SampleRun{.digest = "bbbb"}, "2"},
  }));
  const TempFolder folder;
  SampleRun{}.store(folder / "day.db");
  CHECK(again.store(folder / "day.db").already_stored == (runs == "1"));
  CHECK(rows(folder / "day.db", "SELECT count(*) FROM runs") == Rows{runs});
  CHECK(rows(folder / "day.db", "SELECT count(*) FROM gaps") == Rows{runs});
}

TEST_CASE("inputs are known by their content, not their names or order") {
  const TempFolder folder;
  const auto store = [&](std::vector<InputAccount> inputs) {
    RunWriter writer(folder / "day.db");
    SampleRun{}.write_to(writer);
    return writer.publish({{.inputs = std::move(inputs), .run_inputs = {0, 1}}}, EarlierRuns::keep).at(0);
  };
  store({{"a", "pcap", "1111"}, {"b", "pcap", "2222"}});
  CHECK(store({{"d", "pcap", "2222"}, {"c", "pcap", "1111"}}).already_stored);
}

TEST_CASE("replacing hides earlier runs of that date, label and shard, and can bring one back") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  const auto shown = [&] { return rows(db, "SELECT alert_id FROM alerts ORDER BY 1"); };
  SampleRun what_if = run_raising("w");
  what_if.label = "test";
  what_if.store(db);
  run_raising("a").store(db);
  CHECK(run_raising("b").store(db).runs_beside == 1);
  CHECK(shown() == Rows{"a", "b", "w"});

  CHECK(run_raising("c").store(db, EarlierRuns::supersede).runs_superseded == 2);
  CHECK(shown() == Rows{"c", "w"});
  CHECK(run_raising("a").store(db).still_superseded);
  CHECK(shown() == Rows{"c", "w"});

  const PublishedRun back = run_raising("a").store(db, EarlierRuns::supersede);
  CHECK((back.already_stored && !back.still_superseded));
  CHECK(shown() == Rows{"a", "w"});
  CHECK(rows(db, "SELECT alert_id FROM queue_rows WHERE label = 'main'") == Rows{"a"});
  CHECK(rows(db, "SELECT count(*) FROM run_rows") == Rows{"4"});
  CHECK_THROWS_WITH(rows(db, "DELETE FROM run_rows"), contains("never deleted"));
}

TEST_CASE("one replay stores a run for each of its dates") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  const SampleRun first{.outcomes = {accepted(sample_ticket("1", "BD1"))}};
  const SampleRun second{.date = "2023-03-16", .outcomes = {accepted(sample_ticket("2", "BD1"))}};
  if (GENERATE(false, true)) first.store(db);
  RunWriter writer(db);
  first.write_to(writer);
  second.write_to(writer);
  writer.publish({first.accounts(), second.accounts()}, EarlierRuns::keep);
  CHECK(rows(db,
             "SELECT trading_date, seq, order_id, instrument FROM order_events JOIN runs USING (run_id) "
             "ORDER BY 1") == Rows{"2023-03-15|1|1|XYZ230421C00050000", "2023-03-16|1|2|XYZ230421C00050000"});
}

TEST_CASE("day-level detectors judge a whole day and skip a shard") {
  const TempFolder folder;
  SampleRun run{.findings = closing_auctions("2023-03-15")};
  CHECK(run.store(folder / "whole.db").alerts_by_detector.at(0).first == "close_auction_pattern");
  CHECK(rows(folder / "whole.db", "SELECT path, min(record), max(record) FROM alert_evidence") ==
        Rows{"day.pcap|100|104"});
  run.shard = {0, 2};
  CHECK(run.store(folder / "shard.db").alerts_by_detector.empty());
}

TEST_CASE("a pattern across days is found in any order of replays, and goes when its cause does") {
  const Rows dates = GENERATE(Rows{"2023-03-13", "2023-03-15", "2023-03-17"},
                              Rows{"2023-03-17", "2023-03-15", "2023-03-13"});
  const TempFolder folder;
  const std::string db = folder / "days.db";
  for (const std::string& date : dates) day_with_truncated_cross(date).store(db);
  CHECK(pattern_dates(db) == Rows{"2023-03-17"});

  SampleRun{.date = "2023-03-13", .digest = "clean"}.store(db, EarlierRuns::supersede);
  CHECK(pattern_dates(db).empty());
}

TEST_CASE("two runs that are parts of one day raise its day-level alert once") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  SampleRun{.digest = "first", .findings = closing_auctions("2023-03-15", 0, 3)}.store(db);
  SampleRun{.digest = "overlap", .findings = closing_auctions("2023-03-15", 1, 3)}.store(db);
  CHECK(pattern_dates(db).empty());
  SampleRun{.digest = "rest", .findings = closing_auctions("2023-03-15", 4, 1)}.store(db);
  SampleRun{.digest = "quiet"}.store(db);
  CHECK(pattern_dates(db) == Rows{"2023-03-15"});
}

TEST_CASE("reviews are append-only and survive a new replay") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  SampleRun run = run_raising("a1");
  run.store(db);
  const auto review = [&](const char* id, const char* clock, ReviewStatus status, const char* comment) {
    add_review(open_database(db), {id, eastern(clock), "analyst", status, comment});
  };
  review("a1", "17:00:00", ReviewStatus::in_review, "");
  review("A1", "16:00:00", ReviewStatus::closed, "swept late");
  CHECK_THROWS_WITH(review("a1", "18:00:00", ReviewStatus::closed, " "), contains("needs a comment"));
  CHECK_THROWS_WITH(review("zz", "18:00:00", ReviewStatus::open, ""), contains("no alert 'zz'"));
  for (const char* change : {"DELETE FROM review_rows", "UPDATE review_rows SET comment = 'x'",
                             "REPLACE INTO review_rows VALUES (1, 'a1', 0, 'x', 'open', NULL)"}) {
    CHECK_THROWS_WITH(rows(db, change), contains("append-only"));
  }

  run.digest = "again";
  run.store(db, EarlierRuns::supersede);
  CHECK(rows(db, "SELECT status FROM alerts UNION ALL SELECT status FROM queue_rows") ==
        Rows{"closed", "closed"});
  CHECK(rows(db, "SELECT alert_id, reviewer, status, comment FROM reviews ORDER BY time_ns") ==
        Rows{"a1|analyst|in_review|-", "a1|analyst|closed|swept late"});
}

TEST_CASE("a database says which days and shards it holds") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  const Date date = parse_date("2023-03-15");
  CHECK_FALSE(holds_run(db, date, "main", {}));
  SampleRun{.shard = {1, 4}}.store(db);
  CHECK(holds_run(db, date, "main", {1, 4}));
  CHECK_FALSE(holds_run(db, date, "main", {2, 4}));
  CHECK_FALSE(holds_run(db, date, "main", {}));
  CHECK_FALSE(holds_run(db, date, "test", {1, 4}));
  CHECK_FALSE(holds_run(db, parse_date("2023-03-16"), "main", {1, 4}));
  SampleRun{}.store(db);
  CHECK(holds_run(db, date, "main", {2, 4}));
}

}  // namespace tapewatch::test
