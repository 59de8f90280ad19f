#include "db/schema/schema.hpp"

#include "db/read/alert_queue.hpp"
#include "db/read/run_totals.hpp"
#include "db/timeline/timeline.hpp"
#include "model/error.hpp"
#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

Database raw_connection(const std::string& path) { return {path, sql::OpenMode::create, path}; }

/// A fixture is busy_day() with one review, as that version stored it.
std::string restore_fixture(const TempFolder& folder, std::size_t version) {
  std::string path = folder / "fixture.db";
  raw_connection(path).execute(read_file("tests/db/fixtures/schema_" + std::to_string(version) + ".sql"));
  return path;
}

}  // namespace

TEST_CASE("a database of each released schema opens, keeps its rows and takes more") {
  const std::size_t version = GENERATE(range(std::size_t{1}, migrations().size() + 1));
  const TempFolder folder;
  const std::string db = restore_fixture(folder, version);
  for (const auto& [query, expected] : busy_day_rows) {
    INFO(query);
    CHECK(rows(db, query) == expected);
  }
  CHECK(busy_day().store(db).already_stored);
  SampleRun{.date = "2023-03-16", .findings = {sample_alert("a2")}}.store(db);
  const std::vector<StoredAlert> queue = list_alerts(open_database(db), {}, AlertOrder::score, {});
  REQUIRE(queue.size() == 2);
  CHECK(queue[0].status() == ReviewStatus::escalated);

  SampleRun{}.store(folder / "new.db");
  const std::string tables = "SELECT sql FROM sqlite_schema WHERE type != 'view' ORDER BY name";
  CHECK(rows(db, tables) == rows(folder / "new.db", tables));
}

TEST_CASE("a run of format 1 says that its prints were not counted") {
  const TempFolder folder;
  const std::string path = restore_fixture(folder, 1);
  CHECK(rows(path,
             "SELECT prints_counted, contracts, dollars, away_age_ns FROM runs, alerts, trade_throughs") ==
        Rows{"0|-|-|-"});
  const Database db = open_database(path);
  CHECK_FALSE(run_totals(db, all_runs(db).at(0)).prints);
}

TEST_CASE("a run of format 2 keeps its counts of prints") {
  const TempFolder folder;
  const std::string path = restore_fixture(folder, 2);
  CHECK(rows(path, "SELECT condition, judged, prints, contracts, reason FROM print_counts") ==
        Rows{"S|1|7|70|-", "f|0|2|4|other_type"});
  CHECK(rows(path, "SELECT prints, crossed_prints FROM crossed_books") == Rows{"7|5"});
}

TEST_CASE("a run of any format has its timeline in causal order, and its alerts' parties") {
  const TempFolder folder;
  const std::string path = restore_fixture(folder, GENERATE(range(std::size_t{1}, migrations().size() + 1)));
  Rows kinds;
  for (const TimelineEntry& entry : read_timeline(open_database(path), {.id = "C1"}).entries)
    kinds.push_back(entry.kind);
  CHECK(kinds == Rows{"received", "accepted", "collar", "auction_start", "response", "request_rejected",
                      "auction_end", "allocation", "unfilled", "fill", "posted", "print", "difference",
                      "alert", "expired", "unfilled"});
  CHECK(rows(path, "SELECT alert_id, member, role FROM alert_parties") == Rows{"a1|BD2|owner"});
  CHECK(rows(path, "SELECT adopts_record FROM runs") == Rows{"1"});
}

TEST_CASE("a database that cannot be written is upgraded in a copy") {
  const TempFolder folder;
  const std::string path = restore_fixture(folder, 1);
  const std::string before = read_file(path);
  const Database copy = Database(path, sql::OpenMode::frozen, path).private_copy();
  upgrade_schema(copy);
  CHECK(copy.one<std::string>("SELECT status FROM alerts WHERE dollars IS NULL") == "escalated");
  CHECK(read_file(path) == before);
}

TEST_CASE("an upgrade applies the missing migrations, all or none") {
  const TempFolder folder;
  const Database db = raw_connection(restore_fixture(folder, 1));
  std::vector<Migration> steps(migrations().begin(), migrations().end());
  steps.push_back([](const Database& old) { old.execute("ALTER TABLE run_rows ADD note DEFAULT 'new'"); });
  steps.push_back([](const Database& old) { old.execute("DROP TABLE no_such_table"); });
  CHECK_THROWS_WITH(upgrade_schema(db, steps), contains("no_such_table"));
  CHECK(db.one<int>("PRAGMA user_version") == 1);

  steps.pop_back();
  upgrade_schema(db, steps);
  CHECK(db.one<std::size_t>("PRAGMA user_version") == steps.size());
  CHECK(db.one<std::string>("SELECT note FROM run_rows JOIN alerts USING (run_id)") == "new");
}

TEST_CASE("a file that is not ours, or is newer, is refused untouched") {
  const TempFolder folder;
  folder.write("text", "time,type\n");
  folder.write("binary", std::string(8192, '\x7f'));
  raw_connection(folder / "foreign").execute("PRAGMA journal_mode = WAL; CREATE TABLE alerts (x)");
  SampleRun{}.store(folder / "newer");
  raw_connection(folder / "newer").execute("PRAGMA user_version = 99");
  const auto [name, message] = GENERATE(table<std::string, std::string>({
      {"text", "text: is not a tapewatch database"},
      {"binary", "binary: is not a tapewatch database"},
      {"foreign", "foreign: is not a tapewatch database"},
      {"newer", "newer: written by a newer tapewatch (schema version 99"},
  }));
  const std::string path = folder / name;
  const std::string before = read_file(path);

  CHECK_THROWS_WITH(RunWriter(path), contains(message));
  CHECK_THROWS_WITH(open_database(path), contains(message));
  CHECK_THROWS_WITH(open_or_create_database(path), contains(message));
  CHECK(read_file(path) == before);
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 4);
}

TEST_CASE("a path that can hold no database is refused by name") {
  const TempFolder folder;
  CHECK_THROWS_WITH(open_database(folder / "absent.db"), contains("absent.db: no such database"));
  CHECK_FALSE(std::filesystem::exists(folder / "absent.db"));
  CHECK_THROWS_WITH(open_database(folder.write("empty.db", "")), contains("empty.db: is empty"));
  CHECK_THROWS_WITH(RunWriter(folder.path()), contains("is not a file"));
  CHECK_THROWS_WITH(RunWriter(folder / "absent/day.db"),
                    contains("absent/day.db: cannot write in its folder"));
  CHECK_THROWS_AS(RunWriter(""), UsageError);

  SampleRun{}.store(folder / "cut.db");
  std::filesystem::resize_file(folder / "cut.db", 20'000);
  CHECK_THROWS_WITH(RunWriter(folder / "cut.db"), contains("cut.db: database disk image is malformed"));
}

}  // namespace tapewatch::test
