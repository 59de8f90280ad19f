#include "db/read/alert_queue.hpp"

#include "db/read/alert_detail.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

Alert queued_alert(const char* id, int score, const char* member, const char* time, const char* detector,
                   const char* underlying) {
  Alert alert = sample_alert(id, score, member);
  alert.time = parse_time(time);
  alert.detector = detector;
  alert.underlying = underlying;
  return alert;
}

Database sample_queue(const TempFolder& folder) {
  const std::string path = folder / "days.db";
  SampleRun{.findings = {queued_alert("a", 40, "BD1", "2023-03-15T10:00", "iso_trade_through", "XYZ"),
                         queued_alert("b", 90, "BD2", "2023-03-15T11:00", "close_marking", "ABC"),
                         queued_alert("c", 40, "", "2023-03-15T09:45", "trade_through", "XYZ")}}
      .store(path);
  SampleRun{.date = "2023-03-16",
            .findings = {queued_alert("d", 60, "BD1", "2023-03-16T10:00", "from_a_plugin", "XYZ")}}
      .store(path);
  SampleRun{.label = "test", .findings = {sample_alert("a", 10), sample_alert("w", 99)}}.store(path);
  Database db = open_database(path);
  add_review(db, {"b", eastern("17:00:00"), "analyst", ReviewStatus::escalated});
  add_review(db, {"c", eastern("17:00:00"), "analyst", ReviewStatus::open});
  return db;
}

std::string ids_of(const std::vector<StoredAlert>& alerts) {
  std::string ids;
  for (const StoredAlert& alert : alerts) ids += alert.alert_id;
  return ids;
}

}  // namespace

TEST_CASE("each filter narrows the queue") {
  const TempFolder folder;
  const Database db = sample_queue(folder);
  for (const auto& [text, expected] : std::vector<std::pair<AlertFilterText, std::string>>{
           {{}, "bdca"},
           {{.label = "test"}, "wa"},
           {{.date = "2023-03-16"}, "d"},
           {{.from = "2023-03-16"}, "d"},
           {{.to = "20230315"}, "bca"},
           {{.from = "2023-03-15T10:00", .to = "2023-03-16T10:00"}, "bda"},
           {{.date = "2023-03-15", .to = "2023-03-15T09:59:59"}, "c"},
           {{.detector = "Close_Marking"}, "b"},
           {{.detector = "from_a_plugin"}, "d"},
           {{.detector = "collar_breach"}, ""},
           {{.member = "BD1"}, "da"},
           {{.date = "2023-03-15", .member = "BD1"}, "a"},
           {{.member = "' OR 1 --"}, ""},
           {{.underlying = "abc"}, "b"},
           {{.status = "open"}, "dca"},
           {{.status = "unreviewed"}, "da"},
           {{.status = "escalated"}, "b"},
           {{.min_score = "60"}, "bd"},
           {{.min_score = "61"}, "b"}}) {
    const AlertFilter filter = parse_alert_filter(db, text);
    CHECK(ids_of(list_alerts(db, filter, AlertOrder::score, {})) == expected);
    CHECK(count_alerts(db, filter).total == std::ssize(expected));
  }
}

TEST_CASE("a filter that nothing could match is refused by name") {
  const TempFolder folder;
  const Database db = sample_queue(folder);
  for (const auto& [text, message] : std::vector<std::pair<AlertFilterText, std::string>>{
           {{.label = "tset"}, "no run labelled 'tset'; its labels are: main, test"},
           {{.date = "15/3/23"}, "date: '15/3/23' is not a date"},
           {{.from = "10:00"}, "from: '10:00' is not a time"},
           {{.from = "2023-03-16", .to = "2023-03-15"}, "is later than"},
           {{.date = "2023-03-14", .from = "2023-03-15"}, "outside the range"},
           {{.detector = "iso"}, "'iso' is not a detector; use one of: close_auction_pattern"},
           {{.status = "done"}, "open, in_review, escalated, closed"},
           {{.min_score = "101"}, "from 0 to 100"}}) {
    CHECK_THROWS_WITH(parse_alert_filter(db, text), contains(message));
  }
}

TEST_CASE("the queue is sorted, paged and counted") {
  const TempFolder folder;
  const Database db = sample_queue(folder);
  for (const auto& [order, expected] : {std::pair{AlertOrder::time, "cabd"},
                                        {AlertOrder::newest, "dbac"},
                                        {AlertOrder::detector, "bdac"},
                                        {AlertOrder::member, "dabc"},
                                        {AlertOrder::underlying, "bdca"},
                                        {AlertOrder::status, "dcab"}}) {
    CHECK(ids_of(list_alerts(db, {}, order, {})) == expected);
  }
  CHECK(ids_of(list_alerts(db, {}, AlertOrder::score, {.offset = 1, .limit = 2})) == "dc");

  const AlertCounts counts = count_alerts(db, {});
  CHECK(counts.unreviewed == 2);
  CHECK(counts.by_status.at(ReviewStatus::open) == 3);
  CHECK(counts.by_detector.at("close_marking") == 1);
  CHECK(counts.by_member == std::map<std::string, std::int64_t>{{"", 1}, {"BD1", 2}, {"BD2", 1}});
}

TEST_CASE("filters that each match much of a long queue give its first page in any order") {
  const TempFolder folder;
  SampleRun run;
  for (int n = 0; n < 21'000; ++n) {
    Alert alert = sample_alert(std::to_string(n), n % 100);
    alert.time += Milliseconds(n);
    run.findings.emplace_back(std::move(alert));
  }
  run.store(folder / "day.db");
  const Database db = open_database(folder / "day.db");
  const auto first_ids = [&](const AlertFilterText& text, AlertOrder order) {
    const auto page = list_alerts(db, parse_alert_filter(db, text), order, {.limit = 2});
    return page.at(0).alert_id + "," + page.at(1).alert_id;
  };
  CHECK(first_ids({.member = "BD1", .status = "open"}, AlertOrder::score) == "99,199");
  CHECK(first_ids({.from = "2023-03-15T10:00:00.1"}, AlertOrder::score) == "199,299");
  CHECK(first_ids({.to = "2023-03-16", .underlying = "XYZ"}, AlertOrder::newest) == "20999,20998");
  CHECK(first_ids({.date = "2023-03-15", .min_score = "5"}, AlertOrder::time) == "5,6");
}

TEST_CASE("an id that several runs raised is queued and shown once, as the newest main run has it") {
  const TempFolder folder;
  const Database db = sample_queue(folder);
  SampleRun{.digest = "more", .findings = {sample_alert("a", 45)}}.store(db.name());
  CHECK(ids_of(list_alerts(db, {}, AlertOrder::score, {})) == "bdac");
  CHECK(alert_detail(db, "a").alert.score == 45);
  CHECK(alert_detail(db, "a", "test").alert.score == 10);
  CHECK(alert_detail(db, "w").alert.label == "test");
  CHECK(alert_detail(db, "b").standing == AlertStanding::current);

  SampleRun{.digest = "clean"}.store(db.name(), EarlierRuns::supersede);
  CHECK(alert_detail(db, "b").standing == AlertStanding::superseded);
  CHECK(alert_detail(db, "b").reviews.size() == 1);
}

TEST_CASE("a day-level alert that a later part of the day answers is withdrawn, not lost") {
  const TempFolder folder;
  SampleRun{.findings = closing_auctions("2023-03-15")}.store(folder / "day.db");
  const std::string id = rows(folder / "day.db", "SELECT alert_id FROM alerts").at(0);
  SampleRun midday{.digest = "midday", .findings = closing_auctions("2023-03-15", 5, 6)};
  for (Finding& profile : midday.findings) std::get<AuctionProfile>(profile).closing = false;
  midday.store(folder / "day.db");

  CHECK(rows(folder / "day.db", "SELECT alert_id FROM alerts").empty());
  CHECK(alert_detail(open_database(folder / "day.db"), id).standing == AlertStanding::withdrawn);
}

}  // namespace tapewatch::test
