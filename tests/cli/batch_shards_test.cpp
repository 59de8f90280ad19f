#include <algorithm>

#include <absl/strings/str_split.h>

#include "tests/cli/batch_bench.hpp"

namespace tapewatch::test {
namespace {

Rows rows_of_view(const BatchBench& bench, const std::string& view, const std::string& database) {
  const std::string line = bench
                               .query(
                                   "SELECT group_concat('quote(v.' || name || ')', ' || '' '' || ')"
                                   " FROM pragma_table_info('" +
                                       view + "') WHERE name != 'run_id'",
                                   database)
                               .front();
  return bench.query(
      "SELECT r.trading_date, " + line + " FROM " + view + " v JOIN runs r USING (run_id) ORDER BY 1, 2",
      database);
}

/// Three days with every kind of abuse, lost packets and feeds that jitter, and their plain replay.
struct SimulatedDays : BatchBench {
  SimulatedDays() {
    REQUIRE(run({"simulate", "--out", "in", "--days", "3", "--underlyings", "8", "--actions", "400",
                 "--episodes", "1", "--jitter-us", "500", "--loss-ppm", "2000"}) == 0);
    REQUIRE(run({"replay", "in/captures", "--set", affiliates, "--db", "whole.db"}) == 0);
  }

  int batch_into(const std::string& database, batch::CommandLine options) {
    options.insert(options.begin(),
                   {"batch", "in/captures", "--set", affiliates, "--format", "csv", "--db", database});
    return run(options);
  }

  void check_agrees(const std::string& database) const {
    for (const char* view :
         {"alerts", "alert_evidence", "auctions", "fills", "trades", "order_events", "collars",
          "trade_throughs", "differences", "unlinked", "feed_stats", "gaps", "inputs"}) {
      const Rows whole = rows_of_view(*this, view, "whole.db");
      const Rows batched = rows_of_view(*this, view, database);
      Rows unmatched;
      std::ranges::set_symmetric_difference(whole, batched, std::back_inserter(unmatched));
      CAPTURE(database, view, unmatched);
      CHECK(!whole.empty());
      CHECK(unmatched.empty());
    }
  }

  const std::string affiliates = "affiliates=in/affiliates.csv";
};

}  // namespace

TEST_CASE_METHOD(SimulatedDays, "one shard and four give the rows of a plain replay") {
  for (const std::string shards : {"1", "4"}) {
    REQUIRE(batch_into(shards + ".db", {"--shards", shards, "--jobs", "2"}) == 0);
    check_agrees(shards + ".db");
  }
}

// These need a Slurm. ctest runs them under scripts/local-slurm.

TEST_CASE_METHOD(SimulatedDays, "four shards on Slurm give the same, after one fails and is resumed",
                 "[.slurm]") {
  const batch::CommandLine on_slurm{"--shards", "4", "--work", "work", "--slurm", "--sbatch=--time=5"};
  write("work/2023-03-16/shard-2-of-4.db/in the way", "");
  CHECK(batch_into("slurm.db", on_slurm) == 1);
  CHECK(results() == Rows{"2023-03-15 stored", "2023-03-16 FAILED: 1 of 4 shards", "2023-03-17 stored"});
  CHECK_THAT(read_file(path("work/slurm/merge.log")), contains("2023-03-16, shard 2/4: "));

  remove_all(path("work/2023-03-16/shard-2-of-4.db"));
  CHECK(batch_into("slurm.db", on_slurm) == 0);
  CHECK(results() == Rows{"2023-03-15 already stored", "2023-03-16 stored", "2023-03-17 already stored"});
  check_agrees("slurm.db");

  const auto is_task_output = [](const std::filesystem::path& file) {
    return file.filename().native().starts_with("replay-");
  };
  CHECK(std::ranges::count_if(std::filesystem::directory_iterator(path("work/slurm")), is_task_output) ==
        3 * 4 + 1);
}

TEST_CASE("a batch does not start while the last one is in Slurm's queue", "[.slurm]") {
  BatchBench bench("back\\slash\r\n%a");
  bench.write("in/a", orders_on({"15"}));
  REQUIRE(bench.batch({"--slurm", "--no-wait", "--sbatch=--hold"}) == 0);
  const batch::CommandLine ids = absl::StrSplit(bench.out, '\n', absl::SkipEmpty());
  REQUIRE(ids.size() == 2);

  CHECK(bench.batch() == 1);
  CHECK_THAT(bench.err, contains("scancel " + ids[0] + " " + ids[1]));
  batch::output_of({"scancel", ids[0], ids[1]});
  CHECK(bench.batch({"--slurm"}) == 0);
  CHECK(bench.results() == Rows{"2023-03-15 stored"});
}

}  // namespace tapewatch::test
