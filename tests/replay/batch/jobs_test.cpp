#include <absl/strings/str_join.h>

#include "replay/batch/request.hpp"
#include "replay/batch/slurm.hpp"
#include "replay/batch/state_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tapewatch::batch {
namespace {

const Fields awkward_words{"two words", "it's",        "\"$HOME\" `id` $(id)",
                           "100%j",     "a\nb",        "a\r\nb",
                           "a\tb",      "back\\slash", "",
                           "*",         "~",           "a=b",
                           "\xff"};

}  // namespace

TEST_CASE("a shell reads quoted words back as they were") {
  const std::string word = GENERATE(from_range(awkward_words));
  CHECK(output_of({"sh", "-c", shell_words({"printf", "[%s]", word, "next"})}) == "[" + word + "][next]");
}

TEST_CASE("a program that is missing, fails or is killed is reported") {
  CHECK_THROWS_WITH(output_of({"/no/such/program"}),
                    "cannot run /no/such/program: No such file or directory");
  CHECK_THROWS_WITH(output_of({"false"}), "false failed");

  const test::TempFolder folder;
  run_all({{{"sh", "-c", "kill -9 $$"}, folder / "killed"}, {{"echo", "$HOME"}, folder / "next"}}, 1);
  CHECK(test::read_file(folder / "killed") == "\ntapewatch: ended by signal 9\n");
  CHECK(test::read_file(folder / "next") == "$HOME\n");
}

TEST_CASE("a batch's jobs read back the request as it was made") {
  const test::TempFolder folder;
  const Request request{
      awkward_words, parse_date("2023-03-01"), parse_date("2023-03-31"), 4,        "a\tb.db", "what if",
      "it's.toml",   {"a=1", "b=2"},           EarlierRuns::supersede,   "my tape"};
  save_request(request, WorkFolder(folder.path()));
  CHECK(resume_request(WorkFolder(folder.path())) == request);
}

TEST_CASE("a damaged state file is refused by name") {
  const test::TempFolder folder;
  const std::string file = folder.write("state", GENERATE("a\tb\nc\n", "a\tb\nc\td", "a\tb\nc\t\\q\n"));
  CHECK_THROWS_WITH(read_state(file, 2), test::contains(file + ", line 2"));
}

TEST_CASE("tasks beyond Slurm's limit go in further arrays, and each stage waits for all of the last") {
  const std::vector<Stage> stages{{"index", std::vector<Stage::Job>(2)},
                                  {"replay", std::vector<Stage::Job>(1001)}};
  std::vector<std::string> commands;
  SlurmBatch(WorkFolder("/w/5%"), stages, {{"--mem=4G"}, {"--mem=1G"}, 8})
      .each_command([&](const CommandLine& command) {
        commands.push_back(absl::StrJoin(command, " "));
        return SlurmJob{std::to_string(commands.size())};
      });
  const auto sbatch = [](const std::string& stage, const std::string& rest) {
    return "sbatch --parsable --job-name=tapewatch-" + stage + " --output=/w/5%%/slurm/" + stage + rest;
  };
  CHECK(commands ==
        std::vector{
            sbatch("index", "-%A_%a.out --mem=4G --array=0-1%8 /w/5%/slurm/index.sh 0"),
            sbatch("replay",
                   "-%A_%a.out --mem=4G --array=0-999%8 --dependency=afterany:1 /w/5%/slurm/replay.sh 0"),
            sbatch("replay",
                   "-%A_%a.out --mem=4G --array=0-0%8 --dependency=afterany:1 /w/5%/slurm/replay.sh 1000"),
            sbatch("merge", "-%j.out --mem=4G --mem=1G --dependency=afterany:2:3 /w/5%/slurm/merge.sh")});
}

}  // namespace tapewatch::batch
