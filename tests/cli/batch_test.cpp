#include "replay/batch/work_folder.hpp"
#include "tests/cli/batch_bench.hpp"
#include "tests/support/packets.hpp"

namespace tapewatch::test {
namespace {

/// Too large to be read whole when it is dated: 15 March from 10:00, and one block the day after.
std::string capture_that_runs_on() {
  constexpr std::uint32_t blocks = 6000;
  constexpr std::uint32_t quotes = 10;
  std::vector<CapturedFrame> frames;
  for (std::uint32_t i = 0; i <= blocks; ++i) {
    const OpraBlock block{1 + i * quotes, i < blocks ? 10 * i : 86'400'000,
                          std::vector(quotes, opra_quote(1))};
    frames.push_back({block.ms, ethernet(udp_in_ip("224.0.204.1:45001", block.bytes()))});
  }
  return pcap_file(frames);
}

struct TwoDays : BatchBench {
  TwoDays() {
    write("in/a", orders_on({"15"}));
    write("in/deep/b", orders_on({"16"}));
  }

  Rows orders() const {
    return query("SELECT trading_date, order_id FROM runs JOIN orders USING (run_id) ORDER BY 1, 2");
  }
};

}  // namespace

TEST_CASE_METHOD(TwoDays, "a batch stores each day once, and a rerun redoes only what has changed") {
  write("in/both", orders_on({"15", "16"}, "2"));
  REQUIRE(batch({"--shards", "2", "--jobs", "2"}) == 0);
  CHECK(results() == Rows{"2023-03-15 stored", "2023-03-16 stored"});
  CHECK(orders() == Rows{"2023-03-15|1", "2023-03-15|2", "2023-03-16|1", "2023-03-16|2"});
  CHECK(!exists(path("tapewatch.db.batch/2023-03-15/shard-0-of-2.db")));

  SECTION("nothing, even with another number of shards") {
    CHECK(batch() == 0);
    CHECK(results() == Rows{"2023-03-15 already stored", "2023-03-16 already stored"});
    CHECK(!exists(path("tapewatch.db.batch/2023-03-15/shard-0-of-1.log")));
  }
  SECTION("a late file, and a file rewritten") {
    write(GENERATE("in/late", "in/deep/b"), orders_on({"16"}, "33"));
    CHECK(batch() == 0);
    CHECK(results() == Rows{"2023-03-15 already stored", "2023-03-16 stored, superseding run 2"});
    CHECK(orders().back() == "2023-03-16|33");
  }
  SECTION("a setting") {
    CHECK(batch({"--set", "input.link_ms=40"}) == 0);
    CHECK(query("SELECT run_id, settings ->> '$.input.link_ms' FROM runs ORDER BY 1") ==
          Rows{"3|40", "4|40"});
  }
  SECTION("a database that was deleted") {
    remove(path("tapewatch.db"));
    CHECK(batch() == 0);
    CHECK(orders().size() == 4);
  }
  SECTION("but a day is not replaced by less of it unless that is asked for") {
    remove(path("in/a"));
    CHECK(batch() == 1);
    CHECK(results() == Rows{"2023-03-15 held back", "2023-03-16 already stored"});
    CHECK(orders().size() == 4);
    CHECK(batch({"--replace"}) == 0);
    CHECK(orders().size() == 3);
  }
}

TEST_CASE_METHOD(TwoDays, "a failed shard keeps only its own day out, and is all that a rerun does") {
  write("tapewatch.db.batch/2023-03-15/shard-1-of-2.db/in the way", "");
  CHECK(batch({"--shards", "2"}) == 1);
  CHECK(results() == Rows{"2023-03-15 FAILED: 1 of 2 shards", "2023-03-16 stored"});
  CHECK_THAT(err, contains("2023-03-15, shard 1/2: ") && contains("Directory not empty"));
  CHECK(orders() == Rows{"2023-03-16|1"});

  remove_all(path("tapewatch.db.batch/2023-03-15/shard-1-of-2.db"));
  remove(path("tapewatch.db.batch/2023-03-15/shard-0-of-2.log"));
  CHECK(batch({"--shards", "2"}) == 0);
  CHECK(results() == Rows{"2023-03-15 stored", "2023-03-16 already stored"});
  CHECK(!exists(path("tapewatch.db.batch/2023-03-15/shard-0-of-2.log")));
}

TEST_CASE_METHOD(TwoDays, "a run that the batch did not store stays until --replace") {
  write("other", orders_on({"15"}, "9"));
  REQUIRE(run({"replay", "other"}) == 0);
  CHECK(batch({"--to", "2023-03-15"}) == 0);
  CHECK(results() == Rows{"2023-03-15 stored, beside 1 other run"});
  CHECK(batch({"--to", "2023-03-15", "--replace"}) == 0);
  CHECK(orders() == Rows{"2023-03-15|1"});
}

TEST_CASE_METHOD(TwoDays, "a batch accounts for every weekday of its range") {
  write("in/saturday", orders_on({"11"}));
  const auto [from, to, status, expected] = GENERATE(table<std::string, std::string, int, Rows>({
      {"2023-03-16", "2023-03-16", 0, {"2023-03-16 stored"}},
      {"2023-03-16", "2023-03-19", 3, {"2023-03-16 stored", "2023-03-17 no captures"}},
      {"2023-03-17", "2023-03-17", 1, {"2023-03-17 no captures"}},
      {"2023-04-07", "2023-04-09", 0, {"2023-04-07 holiday"}},
      {"2023-03-11", "2023-03-12", 0, {"2023-03-11 stored; not a trading day"}},
  }));
  CHECK(batch({"--from", from, "--to", to}) == status);
  CHECK(results() == expected);
}

TEST_CASE_METHOD(TwoDays, "a batch names whatever it leaves out or finds damaged") {
  const auto [content, status, said] = GENERATE(table<std::string, int, std::string>({
      {"These are the captures.\n", 0,
       "in/c: not a pcap, pcapng, FIX log, event file or vendor's tick file; left out"},
      {pcap_file({}).substr(0, 10), 3, "in/c: "},
      {orders_on({"16"}, "2") + "2023-03-16T10:00:00,order,?\n", 3, "warning: in/c is damaged"},
      {orders_on({"22"}), 0, "no captures for 2023-03-17 to 2023-03-21"},
  }));
  write("in/c", content);
  CHECK(batch() == status);
  CHECK_THAT(out + err, contains(said));
}

TEST_CASE_METHOD(TwoDays, "a large capture that runs past midnight is replayed on both dates") {
  write("in/large", capture_that_runs_on());
  const std::string counts =
      "SELECT trading_date, messages FROM runs JOIN feed_stats USING (run_id) WHERE feed = 'opra' ORDER BY 1";

  SECTION("found by the first date's task") {
    CHECK(batch() == 0);
    CHECK(query(counts) == Rows{"2023-03-15|60000", "2023-03-16|10"});
    CHECK(batch() == 0);
    CHECK(results() == Rows{"2023-03-15 already stored", "2023-03-16 already stored"});
  }
  SECTION("or warned of when it starts before the range") {
    CHECK(batch({"--from", "2023-03-16"}) == 0);
    CHECK_THAT(err, contains("1 large file before --from, such as in/large"));
    CHECK(batch({"--from", "2023-03-16", "--read-whole"}) == 0);
    CHECK(err.empty());
    CHECK(query(counts) == Rows{"2023-03-16|10"});
  }
}

TEST_CASE_METHOD(TwoDays, "a batch does not take its own files for inputs") {
  for (int time = 0; time < 2; ++time) {
    CHECK(batch({"--db", "in/all.db"}) == 0);
    CHECK(err.empty());
  }
}

TEST_CASE_METHOD(TwoDays, "a dry run prints each task and the Slurm commands, and writes nothing") {
  CHECK(run({"batch", "in", "--shards", "2", "--dry-run", "--slurm", "--sbatch", "--mem=4G"}) == 0);
  CHECK_THAT(out, contains("1/2") && contains("--mem=4G --array=0-3") && contains("--dependency=afterany:"));
  CHECK(std::distance(std::filesystem::directory_iterator(path("")), {}) == 1);
}

TEST_CASE_METHOD(TwoDays, "two batches cannot share a work folder") {
  const batch::WorkLock lock(batch::WorkFolder(path("work")), batch::WorkLock::IfTaken::refuse);
  CHECK(batch({"--work", "work"}) == 1);
  CHECK_THAT(err, contains("another batch is running"));
}

TEST_CASE_METHOD(TwoDays, "a batch refuses a bad command line before it writes anything") {
  const auto [arguments, status, said] = GENERATE(table<batch::CommandLine, int, std::string>({
      {{"--from", "2023-03-16", "--to", "2023-03-15"}, 2, "--from is after --to"},
      {{"--from", "March"}, 2, "--from: "},
      {{"--to", ""}, 2, "--to"},
      {{"--shards", "0"}, 2, "--shards"},
      {{"--set", "no.such=1"}, 2, "no.such"},
      {{"--sbatch=--mem=4G"}, 2, "need --slurm"},
      {{"--slurm", "--sbatch", "mem"}, 2, "not an sbatch option"},
      {{"absent"}, 1, "absent: no such file or folder"},
      {{"-"}, 1, "must be files or folders"},
      {{"--db", "in/a"}, 1, "in/a"},
  }));
  CHECK(batch(arguments) == status);
  CHECK_THAT(err, contains(said));
  CHECK(!exists(path("tapewatch.db.batch")));
}

}  // namespace tapewatch::test
