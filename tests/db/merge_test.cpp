#include "db/merge.hpp"

#include "db/reviews.hpp"
#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

/// Neither half has enough closing auctions for a pattern by itself.
SampleRun half_of_day(int index) {
  SampleRun run{.shard = {index, 2}, .findings = closing_auctions("2023-03-15", 3 * index, 3)};
  for (const int second : {2 - index, 4 - index}) {
    const std::string id = std::to_string(second);
    run.outcomes.emplace_back(accepted(sample_ticket(id, "BD1", Side::buy, call_50, "10:00:0" + id)));
  }
  run.findings.emplace_back(sample_alert("a" + std::to_string(index)));
  run.findings.emplace_back(UnservedDetector{"collar_breach", "needs reports"});
  run.findings.emplace_back(UnservedDetector{index == 0 ? "close_marking" : "trade_through", "needs quotes"});
  return run;
}

void check_joined_day(const std::string& db) {
  CHECK(rows(db, "SELECT shard_index, shard_count FROM runs") == Rows{"0|1"});
  CHECK(rows(db, "SELECT seq, order_id FROM order_events ORDER BY seq") == Rows{"1|1", "2|2", "3|3", "4|4"});
  CHECK(rows(db, "SELECT detector FROM alerts ORDER BY 1") ==
        Rows{"close_auction_pattern", "iso_trade_through", "iso_trade_through"});
  CHECK(rows(db,
             "SELECT count(*) FROM queue_rows JOIN alert_rows ON id = alert_ref JOIN runs USING (run_id)") ==
        Rows{"3"});
  CHECK(rows(db, "SELECT detector FROM unserved_detectors") == Rows{"collar_breach"});
  CHECK(rows(db, "SELECT count(*) FROM inputs, gaps, skipped, feed_stats") == Rows{"1"});
}

MergeResult merge_into(const std::string& db, const std::vector<std::string>& sources) {
  return merge_databases(sources, db, EarlierRuns::keep);
}

}  // namespace

TEST_CASE("shards become one whole day, and merging again adds nothing") {
  const TempFolder folder;
  const std::string first = folder / "0.db", second = folder / "1.db", db = folder / "day.db";
  half_of_day(0).store(first);
  half_of_day(1).store(second);
  add_review(open_database(second), {"a1", eastern("17:00:00"), "analyst", ReviewStatus::in_review});

  const MergeResult merged = merge_into(db, {second, first, second});
  CHECK(merged.reviews_added == 1);
  CHECK(merged.runs.at(0).shards == 2);
  CHECK(merged.runs.at(0).published.orders == 4);
  check_joined_day(db);

  CHECK(merge_into(db, {first, second}).runs.at(0).published.already_stored);
  CHECK(merge_into(db, {second}).reviews_added == 0);
  CHECK(SampleRun{}.store(db).already_stored);
  check_joined_day(db);
  CHECK(rows(db, "SELECT alert_id, status FROM queue_rows WHERE reviewed") == Rows{"a1|in_review"});
  CHECK(rows(db, "SELECT count(*) FROM reviews") == Rows{"1"});
}

TEST_CASE("shards in the destination are joined where they are") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  const std::string source = GENERATE(false, true) ? db : folder / "1.db";
  half_of_day(0).store(db);
  half_of_day(1).store(source);
  merge_into(db, {source});
  check_joined_day(db);
  merge_into(db, {source});
  check_joined_day(db);
}

TEST_CASE("shards that do not make a day are refused, and nothing is created") {
  const auto [other, message] = GENERATE(table<SampleRun, std::string>({
      {SampleRun{.shard = {2, 4}}, "2023-03-15 (label 'main'): missing shards 1/4, 3/4"},
      {SampleRun{.shard = {1, 2}}, "missing shards 1/4, 2/4, 3/4"},
      {SampleRun{.shard = {1, 4}, .settings = R"({"rules":{"mpc_setting":0.1}})"},
       "different settings: rules.mpc_setting is '0.25' and '0.1'"},
      {SampleRun{.shard = {1, 4}, .digest = "bbbb"}, "1.db were replayed with different inputs"},
  }));
  const TempFolder folder;
  SampleRun{.shard = {0, 4}}.store(folder / "0.db");
  other.store(folder / "1.db");
  CHECK_THROWS_WITH(merge_into(folder / "day.db", {folder / "0.db", folder / "1.db"}), contains(message));
  CHECK_FALSE(std::filesystem::exists(folder / "day.db"));
}

TEST_CASE("a merged day has every row of its source") {
  const TempFolder folder;
  SampleRun superseded = busy_day();
  superseded.digest = "bbbb";
  superseded.store(folder / "day.db");
  busy_day().store(folder / "day.db", EarlierRuns::supersede);
  merge_into(folder / "all.db", {folder / "day.db"});
  for (const auto& [query, expected] : busy_day_rows) {
    INFO(query);
    CHECK(rows(folder / "all.db", query) == expected);
  }
}

TEST_CASE("merged days are judged together, and a day-level alert is not doubled") {
  const TempFolder folder;
  std::vector<std::string> days;
  for (const std::string date : {"2023-03-15", "2023-03-14", "2023-03-13"}) {
    SampleRun run{.date = date, .findings = closing_auctions(date, 0, date.ends_with("13") ? 5 : 1)};
    std::get<AuctionProfile>(run.findings[0]).truncated_cross_alert_id = "cross";
    run.store(days.emplace_back(folder / date));
  }
  merge_into(folder / "all.db", days);
  CHECK(rows(folder / "all.db", "SELECT trading_date FROM alerts JOIN runs USING (run_id) ORDER BY 1") ==
        Rows{"2023-03-13", "2023-03-15"});
}

TEST_CASE("a merged day stands beside an earlier one unless it replaces it") {
  const TempFolder folder;
  SampleRun{.digest = "old"}.store(folder / "all.db");
  SampleRun{.digest = "new"}.store(folder / "day.db");
  CHECK(merge_into(folder / "all.db", {folder / "day.db"}).runs.at(0).published.runs_beside == 1);
  merge_databases({folder / "day.db"}, folder / "all.db", EarlierRuns::supersede);
  CHECK(rows(folder / "all.db", "SELECT sha256 FROM inputs") == Rows{"new"});
}

}  // namespace tapewatch::test
