#include "replay/batch/batch.hpp"

#include <algorithm>
#include <iostream>
#include <thread>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "cli/batch_summary.hpp"
#include "cli/commands.hpp"
#include "cli/input_options.hpp"
#include "cli/replay_summary.hpp"
#include "cli/result_options.hpp"
#include "db/read/alert_filter.hpp"
#include "model/error.hpp"
#include "model/text.hpp"
#include "replay/batch/steps.hpp"

namespace tapewatch {
namespace {

struct BatchArguments {
  std::vector<std::string> inputs;
  std::optional<std::string> from;
  std::optional<std::string> to;
  std::int64_t shards = 1;
  /// Zero: chosen from the number of cores.
  std::int64_t jobs = 0;
  std::int64_t threads = 0;
  DatabaseOption db;
  SettingsOptions settings;
  FormatOption format;
  std::string label{main_label};
  std::optional<std::string> work;
  std::optional<std::string> tape;
  std::optional<std::string> step;
  bool replace = false;
  bool read_whole = false;
  bool dry_run = false;
  bool slurm = false;
  bool no_wait = false;
  batch::SlurmOptions sbatch;
};

void print_batch_warning(const std::string& warning) {
  std::cerr << "tapewatch: warning: " << warning << '\n';
}

std::optional<Date> date_option(std::string_view option, const std::optional<std::string>& text) {
  // An unset variable in a cron job must not widen the range to the whole archive.
  if (text && trim(*text).empty()) throw UsageError(std::string(option) + " is empty");
  return parse_date_filter(option, text.value_or(""));
}

batch::Request batch_request(const BatchArguments& arguments) {
  batch::Request request{.inputs = arguments.inputs,
                         .from = date_option("--from", arguments.from),
                         .to = date_option("--to", arguments.to),
                         .shards = static_cast<int>(arguments.shards),
                         .database = arguments.db.path,
                         .label = arguments.label,
                         .config = arguments.settings.config,
                         .overrides = arguments.settings.all_overrides(),
                         .other_runs = arguments.replace ? EarlierRuns::supersede : EarlierRuns::keep,
                         .tape = arguments.tape};
  if (request.inputs.empty()) throw UsageError("INPUT is required (see --help)");
  if (request.from && request.to && *request.from > *request.to) throw UsageError("--from is after --to");
  if (trim(request.label).empty()) throw UsageError("--label is empty");
  if (request.database.empty() || arguments.work == "") throw UsageError("--db or --work is empty");
  if (request.tape == "") throw UsageError("--tape is empty");
  const bool tunes_slurm =
      arguments.no_wait || !arguments.sbatch.sbatch.empty() || !arguments.sbatch.merge_sbatch.empty();
  if (tunes_slurm && !arguments.slurm)
    throw UsageError("--sbatch, --merge-sbatch and --no-wait need --slurm");
  if (arguments.slurm && arguments.threads > 0)
    throw UsageError("under Slurm the threads follow from --sbatch=--cpus-per-task=N, not --threads");
  return request;
}

batch::SlurmOptions slurm_options(const BatchArguments& arguments) {
  batch::SlurmOptions options = arguments.sbatch;
  if (arguments.jobs > 0) options.at_once = static_cast<std::size_t>(arguments.jobs);
  for (const batch::CommandLine& given : {options.sbatch, options.merge_sbatch}) {
    // sbatch would take a bare first word for the script to run.
    if (!given.empty() && !given.front().starts_with('-'))
      throw UsageError(in_quotes(given.front()) + " is not an sbatch option; write it as --sbatch=--mem=4G");
  }
  return options;
}

batch::LocalOptions local_options(const BatchArguments& arguments) {
  const std::int64_t cores = std::max(std::thread::hardware_concurrency(), 1U);
  const std::int64_t jobs = arguments.jobs > 0 ? arguments.jobs : (cores + 1) / 2;
  return {static_cast<std::size_t>(jobs),
          static_cast<unsigned>(arguments.threads > 0 ? arguments.threads : cores / jobs + 1)};
}

ExitStatus run_batch_step(const BatchArguments& arguments) {
  if (!arguments.work || !arguments.inputs.empty())
    throw UsageError("--step needs --work, and takes no INPUT");
  const batch::WorkFolder work(*arguments.work);
  const batch::Request request = batch::resume_request(work);
  const batch::Step step = batch::parse_step(*arguments.step, request);
  const unsigned threads = local_options(arguments).threads;
  if (const auto* index = std::get_if<batch::IndexStep>(&step)) {
    const std::vector<std::string> failures =
        batch::index_group(work, request, index->group, threads, print_batch_warning);
    for (const std::string& failure : failures) std::cerr << "tapewatch: " << printable(failure) << '\n';
    return failures.empty() ? ExitStatus::done : ExitStatus::failed;
  }
  if (const auto* splice = std::get_if<batch::SpliceStep>(&step)) {
    batch::splice_day(work, request, splice->date, threads, print_batch_warning);
  } else if (const auto* task = std::get_if<batch::Task>(&step)) {
    const auto [options, day] = batch::replay_shard(work, request, *task, threads, print_batch_warning);
    print_replay_summary(std::cout, day, options);
  } else {
    batch::Batch resumed(request, work, {}, print_batch_warning);
    return print_batch_summary(resumed, resumed.finish(), arguments.format.value());
  }
  return ExitStatus::done;
}

void print_dry_run(batch::Batch& batch, const BatchArguments& arguments) {
  const batch::Plan plan = batch.plan();
  const batch::SlurmBatch jobs(batch.work(), stages_of(plan, batch.request(), batch.work()),
                               slurm_options(arguments));
  print_batch_plan(plan, arguments.format.value());
  if (!arguments.slurm || arguments.format.value() != ListFormat::table || !plan.has_work()) return;
  std::cout << '\n';
  jobs.each_command([](const batch::CommandLine& command) {
    std::cout << printable(batch::shell_words(command)) << '\n';
    return batch::SlurmJob{"ARRAY_ID"};
  });
}

ExitStatus run_batch(const BatchArguments& arguments) {
  allow_all_descriptors();
  if (arguments.step) return run_batch_step(arguments);
  const batch::Request request = batch_request(arguments);
  batch::Batch batch(request,
                     arguments.work ? batch::WorkFolder(*arguments.work) : default_work_folder(request),
                     arguments.read_whole ? batch::Glance::whole() : batch::Glance{}, print_batch_warning);
  const ListFormat format = arguments.format.value();
  if (arguments.dry_run) {
    print_dry_run(batch, arguments);
    return ExitStatus::done;
  }
  if (!arguments.slurm) return print_batch_summary(batch, batch.run_here(local_options(arguments)), format);
  if (!arguments.no_wait)
    return print_batch_summary(batch, batch.run_on_slurm(slurm_options(arguments)), format);

  const std::vector<std::string> ids = batch.submit(slurm_options(arguments));
  if (ids.empty()) return print_batch_summary(batch, batch.plan(), format);
  std::cout << absl::StrJoin(ids, "\n") << '\n';
  tell_user(fmt::format("submitted; job {} will write the summary to {}", ids.back(),
                        batch.work().merge_log().string()));
  return ExitStatus::done;
}

}  // namespace

void declare_batch(Command& command) {
  auto& arguments = command.arguments<BatchArguments>();
  command.option("INPUT", "PATH", arguments.inputs,
                 "Folders or files of any days, which are dated by their content");
  command.option("--from", "DATE", arguments.from, "The first date (default: the first found)");
  command.option("--to", "DATE", arguments.to, "The last date (default: the last found)");
  command.number("--shards", arguments.shards, 1, most_shards,
                 "Split each day by underlying into this many tasks");
  command.number("--jobs", arguments.jobs, 1, 100'000,
                 "Tasks at once (default: half the cores; no limit on Slurm)");
  command.number("--threads", arguments.threads, 1, 1024,
                 "Threads for each task (default: its share of the cores, and one)");
  command.option("--db", "FILE", arguments.db.path, "The database, created if need be");
  command.option("--work", "FOLDER", arguments.work,
                 "For shards, logs and what is done (default: the database's name and .batch)");
  command.option("--tape", "FOLDER", arguments.tape,
                 "Keep the tape here, and read no file that is already on it");
  arguments.settings.declare(command);
  command.option("--label", "LABEL", arguments.label,
                 "Any other label is a what-if run, kept out of the alert queue");
  command.flag("--replace", arguments.replace,
               "Also supersede runs stored by others, or from files that are gone");
  command.flag("--read-whole", arguments.read_whole,
               "Date large files from all their content, not from their start");
  command.flag("--dry-run", arguments.dry_run, "Print the plan, and change nothing");
  command.flag("--slurm", arguments.slurm, "Submit job arrays and a dependent merge, and wait for them");
  command.option("--sbatch", "OPTION", arguments.sbatch.sbatch, "Pass an option to sbatch; may be repeated");
  command.option("--merge-sbatch", "OPTION", arguments.sbatch.merge_sbatch, "The same, for the merge alone");
  command.flag("--no-wait", arguments.no_wait, "Print the Slurm job ids and return at once");
  command.option("--step", "STEP", arguments.step,
                 "Be one job of the batch in --work: index/N, DATE/splice, DATE/K for a shard, or merge");
  arguments.format.declare(command);
  command.examples({"tapewatch batch captures --from 2023-03-01 --to 2023-03-31 --db march.db",
                    "tapewatch batch captures --shards 16 --slurm --sbatch=--mem=4G --dry-run"});
  command.run([&arguments] { return run_batch(arguments); });
}

}  // namespace tapewatch
