#include "tests/cli/batch_bench.hpp"

// Machines that are short of memory, shared file systems, and other sites' Slurm.

namespace tapewatch::test {
namespace {

struct HardPlace : BatchBench {
  HardPlace() : BatchBench("plain") { write("in/a", orders_on({"15"})); }

  /// Runs the program at the end of a shell's command.
  int run_after(const std::string& start, const std::string& arguments) {
    const std::string program = batch::shell_words({std::filesystem::absolute(std::getenv("TAPEWATCH"))});
    const int status = std::system(("cd " + batch::shell_words({path("")}) + " && (" + start + " " + program +
                                    " " + arguments + ") >out 2>err")
                                       .c_str());
    err = read_file(path("err"));
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  /// As if on the file system that the shim makes up.
  static std::string on(const std::string& file_system) {
    return "FILE_SYSTEM=" + file_system + " LD_PRELOAD=" + batch::shell_words({FILE_SYSTEM_SHIM});
  }

  /// 1 for a rollback journal, and 2 for the write-ahead log.
  int journal() const { return read_file(path("tapewatch.db")).at(18); }
};

}  // namespace

TEST_CASE_METHOD(HardPlace, "Short of memory, the program says so and stores nothing") {
  int refusals = 0;
  for (int megabytes = 20, status = 1; status != 0; megabytes += megabytes / 8) {
    status = run_after("ulimit -v " + std::to_string(megabytes << 10) + " &&", "replay in");
    CAPTURE(megabytes, err);
    constexpr int cannot_load = 127;
    if (status == 0 || status == cannot_load) continue;
    REQUIRE(status == 1);
    REQUIRE_THAT(err, contains("out of memory"));
    CHECK_FALSE(exists(path("tapewatch.db")));
    ++refusals;
  }
  CHECK(refusals > 0);
}

TEST_CASE_METHOD(HardPlace, "A database on a network file system has a rollback journal") {
  REQUIRE(run_after(on("nfs"), "replay in") == 0);
  CHECK(journal() == 1);
  REQUIRE(run({"replay", "in", "--replace"}) == 0);
  CHECK(journal() == 2);
  REQUIRE(run_after(on("nfs"), "alerts") == 0);
  CHECK(journal() == 1);
}

TEST_CASE_METHOD(HardPlace, "A file system without locks is named as the cause") {
  CHECK(run_after(on("lockless"), "replay in") == 1);
  CHECK_THAT(err, contains("tapewatch.db: its file system has no file locks"));
}

TEST_CASE_METHOD(HardPlace, "Jobs are looked for on their own cluster, whatever squeue is set to show") {
  write("bin/sbatch", "#!/bin/sh\necho \"$*\" >>calls\necho \"7$(wc -l <calls);north\"\n");
  write("bin/squeue",
        "#!/bin/sh\n[ -n \"$SQUEUE_STATES\" ] && exit\ncase $* in *--clusters=north*) printf 'CLUSTER: "
        "north\\n71\\n72\\n';; esac\n");
  const std::string start = "chmod +x bin/* && PATH=\"$PWD/bin:$PATH\" SQUEUE_STATES=RUNNING";
  const std::string arguments = "batch in --slurm --no-wait --sbatch=--clusters=north,south";
  REQUIRE(run_after(start, arguments) == 0);
  CHECK_THAT(read_file(path("calls")), contains("--clusters=north --dependency=afterany:71"));
  CHECK(run_after(start, arguments) == 1);
  CHECK_THAT(err, contains("scancel --clusters=north 71 72"));
}

TEST_CASE_METHOD(HardPlace, "A batch reads an archive of several days") {
  write("b", orders_on({"16", "17"}));
  REQUIRE(run_after("tar czf in/days b &&", "batch in") == 0);
  CHECK(query("SELECT count(*) FROM orders") == Rows{"3"});
}

TEST_CASE_METHOD(HardPlace,
                 "A bad filter is a mistake in usage, and a date before the venue opened a warning") {
  CHECK(run({"replay", "in", "--filter", "udp prot 5"}) == 2);
  CHECK_THAT(err, contains("the filter 'udp prot 5' cannot be used"));
  write("old", "time,type,id\n2019-02-28T10:00:00,cancel,1\n");
  CHECK(run({"replay", "old"}) == 0);
  CHECK_THAT(err, contains("EMERALD opened on 2019-03-01"));
}

}  // namespace tapewatch::test
