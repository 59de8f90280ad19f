#include "tests/cli/batch_bench.hpp"
#include "tests/support/packets.hpp"

namespace tapewatch::test {
namespace {

/// `whole` holds two quotes, with the bid sizes 71 and 72. `cut` ends inside the second.
struct WholeAndCutCaptures : BatchBench {
  WholeAndCutCaptures() {
    std::vector<CapturedFrame> frames;
    for (const unsigned n : {1U, 2U}) {
      const OpraBlock block{n, n, {opra_quote(70 + n)}};
      frames.push_back({block.ms, ethernet(udp_in_ip("224.0.204.1:45001", block.bytes()))});
    }
    const std::string whole = pcap_file(frames);
    write("whole", whole);
    write("cut", whole.substr(0, whole.size() - 5));
    write("letter", "Dear diary,\n");
  }
};

}  // namespace

TEST_CASE("Each command that reads inputs tells by its exit status how they were") {
  const auto [command, of_whole, of_cut] = GENERATE(table<batch::CommandLine, std::string, std::string>({
      {{"replay"}, "2 records", "2023-03-15: stored"},
      {{"decode"}, R"("bid_size":72)", R"("bid_size":71)"},
      {{"inspect", "--format", "csv"}, ",2,2,0,0,whole,", ",2,1,0,1,damaged,"},
      {{"book", "--instrument", "XYZ230421C00050000", "--at", "2023-03-15T10:00:01", "--format", "csv"},
       ",72,",
       ",71,"},
  }));
  WholeAndCutCaptures bench;
  const auto run_on = [&bench, words = command](batch::CommandLine more) {
    more.insert(more.begin(), words.begin(), words.end());
    return bench.run(more);
  };

  CHECK(run_on({"whole", "absent"}) == 1);
  CHECK_THAT(bench.err, contains("absent: no such file"));
  CHECK(run_on({"whole", "letter"}) == 1);
  CHECK_THAT(bench.err, contains("letter: not a pcap"));
  CHECK(run_on({"whole", "--set", "rules.colour=red"}) == 2);
  CHECK_THAT(bench.err, contains("rules.colour"));
  CHECK_FALSE(exists(bench.path("tapewatch.db")));

  CHECK(run_on({"whole"}) == 0);
  CHECK_THAT(bench.out, contains(of_whole));
  CHECK(bench.err.empty());

  CHECK(run_on({"cut"}) == 3);
  CHECK_THAT(bench.out, contains(of_cut));
  CHECK_THAT(bench.err, contains("cut, packet 2: the capture is cut off"));
}

}  // namespace tapewatch::test
