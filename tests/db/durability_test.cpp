#include <csignal>
#include <random>
#include <thread>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "db/read/alert_queue.hpp"
#include "model/error.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

constexpr int long_run_orders = 20'000;

SampleRun long_run(const std::string& digest) {
  SampleRun run{.digest = digest, .findings = {sample_alert(digest)}};
  for (int id = 0; id < long_run_orders; ++id)
    run.outcomes.emplace_back(accepted(sample_ticket(std::to_string(id), "BD1")));
  return run;
}

void store_reviewed_run(const std::string& db) {
  SampleRun{.findings = {sample_alert("a1")}}.store(db);
  add_review(open_database(db), {"a1", eastern("17:00:00"), "analyst", ReviewStatus::escalated});
}

/// The process exits with 1 if the work throws an Error.
pid_t start_process(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child != 0) return child;
  try {
    work();
  } catch (const Error&) {
    _exit(1);
  }
  _exit(0);
}

int exit_status_of(pid_t child) {
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

Rows files_in(const TempFolder& folder) {
  Rows names;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path()))
    names.push_back(entry.path().filename());
  return names;
}

/// The database holds the reviewed run, and whole long runs besides. Returns how many.
int check_only_whole_runs(const std::string& db) {
  const int long_runs = std::stoi(rows(db, "SELECT count(*) - 1 FROM runs").at(0));
  CHECK(rows(db, "SELECT count(*) FROM order_event_rows") ==
        Rows{std::to_string(long_runs * long_run_orders)});
  CHECK(rows(db, "SELECT count(*) FROM queue_rows") == Rows{std::to_string(long_runs + 1)});
  CHECK(rows(db, "SELECT status FROM alerts WHERE alert_id = 'a1'") == Rows{"escalated"});
  CHECK(rows(db, "PRAGMA integrity_check") == Rows{"ok"});
  return long_runs;
}

}  // namespace

TEST_CASE("a replay that does not publish leaves no file") {
  const TempFolder folder;
  {
    RunWriter writer(folder / "day.db");
    long_run("1").write_to(writer);
    CHECK(files_in(folder).empty());
  }
  CHECK(files_in(folder).empty());
}

TEST_CASE("a replay killed at any moment stores all of its run or none, and can be run again") {
  const SampleRun run = long_run("1");
  const TempFolder timing;
  store_reviewed_run(timing / "day.db");
  const auto start = std::chrono::steady_clock::now();
  run.store(timing / "day.db");
  const Duration whole_replay = std::chrono::steady_clock::now() - start;

  const TempFolder folder;
  const std::string db = folder / "day.db";
  store_reviewed_run(db);
  std::mt19937 random(5);
  constexpr int kills = 8;
  for (int part = 0; part < kills; ++part) {
    const pid_t child = start_process([&] { run.store(db); });
    std::this_thread::sleep_for(whole_replay * (100 * part + static_cast<int>(random() % 100)) /
                                (100 * kills));
    kill(child, SIGKILL);
    exit_status_of(child);
    check_only_whole_runs(db);
  }
  run.store(db);
  CHECK(check_only_whole_runs(db) == 1);
}

TEST_CASE("a full disk fails the replay and harms nothing") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  const SampleRun run = long_run("1");
  const auto store_within = [&](std::uintmax_t bytes) {
    return exit_status_of(start_process([&] {
      const rlimit limit{bytes, bytes};
      std::signal(SIGXFSZ, SIG_IGN);
      setrlimit(RLIMIT_FSIZE, &limit);
      run.store(db);
    }));
  };
  CHECK(store_within(1'000'000) == 1);
  CHECK(files_in(folder).empty());

  store_reviewed_run(db);
  for (const std::uintmax_t bytes : {100'000U, 1'000'000U, 3'000'000U}) {
    CHECK(store_within(bytes) == 1);
    CHECK(check_only_whole_runs(db) == 0);
  }
  CHECK(store_within(100'000'000) == 0);
  CHECK(check_only_whole_runs(db) == 1);
}

TEST_CASE("analysts read and review while a replay runs, and a reader does not hold it up") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  store_reviewed_run(db);
  const SampleRun run = long_run("1");
  RunWriter writer(db);
  run.write_to(writer);
  add_review(open_database(db), {"a1", eastern("18:00:00"), "analyst", ReviewStatus::escalated, "during"});

  const Database reader = open_database(db);
  {
    const sql::Snapshot snapshot(reader);
    CHECK(count_alerts(reader, {}).total == 1);
    writer.publish({run.accounts()}, EarlierRuns::keep);
    CHECK(count_alerts(reader, {}).total == 1);
  }
  CHECK(count_alerts(reader, {}).total == 2);
  CHECK(reviews_of(reader, "a1").size() == 2);
}

TEST_CASE("replays into one new file all finish") {
  const TempFolder folder;
  const std::string db = GENERATE(false, true) ? folder / "day.db" : folder.write("day.db", "");
  std::vector<pid_t> children;
  for (const char* digest : {"1", "2", "3", "3"}) {
    children.push_back(
        start_process([&] { SampleRun{.digest = digest, .findings = {sample_alert(digest)}}.store(db); }));
  }
  for (const pid_t child : children) CHECK(exit_status_of(child) == 0);
  CHECK(rows(db, "SELECT alert_id FROM alerts ORDER BY 1") == Rows{"1", "2", "3"});
  CHECK(rows(db, "PRAGMA journal_mode") == Rows{"wal"});
}

TEST_CASE("the log of a deleted database does not reach the next one of that name") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  store_reviewed_run(db);
  exit_status_of(start_process([&] {
    const Database left_open = open_database(db);
    add_review(left_open, {"a1", eastern("18:00:00"), "analyst"});
    _exit(0);
  }));
  std::filesystem::remove(db);
  REQUIRE(std::filesystem::file_size(db + "-wal") > 0);

  SampleRun{}.store(db);
  CHECK(rows(db, "SELECT count(*) FROM reviews") == Rows{"0"});
  CHECK(rows(db, "PRAGMA integrity_check") == Rows{"ok"});
}

}  // namespace tapewatch::test
