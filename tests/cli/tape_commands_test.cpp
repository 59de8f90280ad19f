#include <fmt/core.h>

#include "tests/cli/batch_bench.hpp"
#include "tests/support/packets.hpp"

namespace tapewatch::test {
namespace {

struct TapeBench : BatchBench {
  TapeBench() : BatchBench("plain") {}

  /// Runs a script in which $T is the program.
  int shell(const std::string& script) {
    const std::string program = batch::shell_words({std::filesystem::absolute(std::getenv("TAPEWATCH"))});
    const int status = std::system(
        fmt::format("cd {} && T={} && ({}) >../out 2>../err", batch::shell_words({path("")}), program, script)
            .c_str());
    out = read_file(path("../out"));
    err = read_file(path("../err"));
    UNSCOPED_INFO(out << err);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  std::ptrdiff_t files_in(const std::string& folder) const {
    return std::distance(std::filesystem::directory_iterator(path(folder)), {});
  }
};

/// About 70 kB that does not compress away, with one order.
std::string long_orders(const std::string& id) {
  std::string text = orders_on({"15"}, id);
  for (std::uint64_t n = 1; n <= 1000; ++n)
    text += fmt::format("2023-03-15T10:00:01,cancel,,{:x}{:x},BD1,,,\n", n * 0x9e3779b97f4a7c15,
                        n * 0xd6e8feb86659fd93);
  return text;
}

}  // namespace

TEST_CASE_METHOD(TapeBench,
                 "An index that is killed or runs out of space leaves no part, and a rerun completes") {
  write("a.csv", long_orders("1"));
  SECTION("killed") {
    // Once 4 MB have gone into the pipe, it has begun to write them.
    CHECK(shell("mkfifo pipe && { $T index pipe --tape tape & exec 3>pipe; for n in $(seq 60); do cat a.csv; "
                "done >&3; kill -9 $!; wait $!; }") == 128 + 9);
  }
  SECTION("out of space") {
    CHECK(shell("trap '' XFSZ; ulimit -f 8; $T index a.csv --tape tape") == 1);
    CHECK_THAT(err, contains("tape: cannot write the tape: File too large"));
  }
  CHECK(files_in("tape") == 0);
  CHECK(shell("$T index a.csv --tape tape && $T replay tape") == 0);
  CHECK(query("SELECT path, records FROM inputs") == Rows{"a.csv|1001"});
}

TEST_CASE_METHOD(TapeBench, "Several programs index into one tape at once") {
  for (const std::string id : {"1", "2", "3"}) write("in/" + id, long_orders(id));
  CHECK(shell("printf 'in/%s\\n' 1 2 3 3 2 1 | xargs -P 6 -n 1 $T index --tape tape && rm -r in && $T replay "
              "tape") == 0);
  CHECK(query("SELECT order_id, path, record FROM orders ORDER BY 1") ==
        Rows{"1|in/1|2", "2|in/2|2", "3|in/3|2"});
}

TEST_CASE_METHOD(TapeBench, "A replay can write its tape, and a tape can be read beside other inputs") {
  write("a.csv", orders_on({"15"}, "1"));
  write("b.csv", orders_on({"15"}, "2"));
  CHECK(run({"replay", "a.csv"}) == 0);
  CHECK(run({"replay", "a.csv", "--tape", "tape"}) == 0);
  CHECK_THAT(out, contains("already stored"));
  CHECK(query("SELECT tape FROM runs") == Rows{canonical(path("tape"))});

  CHECK(run({"replay", "tape", "b.csv", "--db", "both.db"}) == 0);
  CHECK(query("SELECT order_id, path, tape FROM orders, runs ORDER BY 1", "both.db") ==
        Rows{"1|a.csv|-", "2|b.csv|-"});
  CHECK(files_in("tape") == 2);

  CHECK(shell("tar cf tape.tar tape && $T inspect tape.tar") == 1);
  CHECK_THAT(err, contains("it belongs to a tape"));
}

TEST_CASE_METHOD(TapeBench, "decode shows one instrument, some classes or a period") {
  write("a.csv",
        "time,type,instrument,id,member,side,size,price,underlying,state\n"
        "2023-03-15T10:00:01,order,XYZ230421C00050000,1,BD1,buy,1,1.00\n"
        "2023-03-15T10:00:02,order,XYZ230421P00050000,2,BD1,buy,1,1.00\n"
        "2023-03-15T10:00:03,order,IWM230421C00050000,3,BD1,buy,1,1.00\n"
        "2023-03-15T10:00:04,cancel,,1,BD1\n"
        "2023-03-15T10:00:05,cancel,,3,BD1\n"
        "2023-03-15T10:00:06,status,,,,,,,XYZ,halted\n");
  write("b.pcap",
        pcap_file(
            {{0, ethernet(udp_in_ip("224.0.204.1:45001", OpraBlock{.messages = {opra_quote(1)}}.bytes()))}}));
  REQUIRE(run({"index", "a.csv", "b.pcap", "--tape", "tape"}) == 0);
  const auto seconds = [&](const std::string& options) {
    shell("$T decode a.csv b.pcap " + options + " >direct; $T decode tape " + options +
          " | tee taped | cut -c28 | tr -d '\\n'; cmp direct taped");
    return out;
  };
  CHECK(seconds("") == "0123456");
  CHECK(seconds("--instrument XYZ230421C00050000") == "0146");
  CHECK(seconds("--underlying iwm") == "35");
  CHECK(seconds("--underlying XYZ --from 2023-03-15T10:00:02 --to 2023-03-15T10:00:04") == "24");
  CHECK(run({"decode", "tape", "--from", "noon"}) == 2);
}

TEST_CASE_METHOD(TapeBench,
                 "A batch of shards indexes each file once, resumes at any stage and can keep its tape") {
  write("in/both", orders_on({"15", "16"}, "1"));
  write("in/second", orders_on({"16"}, "2"));
  write("work/2023-03-16/shard-1-of-2.db/in the way", "");
  CHECK(batch({"--shards", "2", "--work", "work"}) == 1);
  CHECK(results() == Rows{"2023-03-15 stored", "2023-03-16 FAILED: 1 of 2 shards"});
  CHECK(shell("cut -f2 work/index/group-? | sort") == 0);
  CHECK(out == "in/both\nin/second\n");

  // The parts that the second day needs have been kept, so no file is indexed again.
  remove_all(path("work/2023-03-16/shard-1-of-2.db"));
  remove_all(path("work/index"));
  CHECK(batch({"--shards", "2", "--work", "work"}) == 0);
  CHECK_FALSE(exists(path("work/index")));
  CHECK_FALSE(exists(path("work/tape")));
  CHECK(query("SELECT trading_date, order_id, tape FROM runs JOIN orders USING (run_id) ORDER BY 1, 2") ==
        Rows{"2023-03-15|1|-", "2023-03-16|1|-", "2023-03-16|2|-"});

  CHECK(batch({"--tape", "in/tape", "--db", "kept.db"}) == 0);
  CHECK(query("SELECT DISTINCT tape FROM runs", "kept.db") == Rows{canonical(path("in/tape"))});
  CHECK(batch({"--tape", "in/tape", "--db", "kept.db", "--label", "other", "--work", "other"}) == 0);
  CHECK(err.empty());
  CHECK_FALSE(exists(path("other/index")));
}

}  // namespace tapewatch::test
