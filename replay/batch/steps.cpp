#include "replay/batch/steps.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/core.h>

#include "db/merge.hpp"
#include "decoders/settings/settings_file.hpp"
#include "model/error.hpp"
#include "model/text.hpp"
#include "replay/batch/receipts.hpp"
#include "replay/batch/state_file.hpp"

namespace tapewatch::batch {
namespace {

std::string settings_fingerprint(const Settings& settings, Date date) {
  return fingerprint_of({settings_json(settings, date)});
}

/// A batch replaces its own earlier run of a day, and anyone else's only when told to.
EarlierRuns fate_of_earlier_runs(const Request& request, const DayPlan& day) {
  const bool all_its_own = std::ranges::none_of(visible_runs_at(request.database), [&](const StoredRun& run) {
    return run.trading_date == day.date && run.label == request.label && run.shard.is_whole_day() &&
           run.run_id != day.run_id;
  });
  return all_its_own ? EarlierRuns::supersede : request.other_runs;
}

void merge_day(const WorkFolder& work, const Request& request, const DayPlan& day) {
  std::vector<std::string> shards(static_cast<std::size_t>(request.shards));
  for (int index = 0; std::string & shard : shards)
    shard = work.database({day.date, {index++, request.shards}});
  const MergeResult merged = merge_databases(shards, request.database, fate_of_earlier_runs(request, day));
  write_receipt(work, day, *find_run(open_database(request.database), merged.runs.at(0).published.run_id));
  work.remove_shards(day.date);
}

}  // namespace

std::string step_name(const Task& task) {
  return fmt::format("{}/{}", format_date(task.date), task.shard.index);
}

Task parse_step(std::string_view name, const Request& request) {
  const std::size_t slash = name.find('/');
  const auto index = slash == std::string_view::npos ? std::nullopt : parse_integer(name.substr(slash + 1));
  try {
    if (!index || *index < 0 || *index >= request.shards)
      throw Malformed(fmt::format("it is neither merge nor DATE/K with K from 0 to {}", request.shards - 1));
    return {parse_date(name.substr(0, slash)), {static_cast<int>(*index), request.shards}};
  } catch (const Malformed& fault) {
    throw UsageError(fmt::format("--step {}: {}", in_quotes(name), fault.what()));
  }
}

CommandLine step_command(const WorkFolder& work) {
  return {std::filesystem::read_symlink("/proc/self/exe"), "batch", "--work", work.root(), "--step"};
}

void prepare_tasks(const WorkFolder& work, const DayPlan& day, const Settings& settings) {
  create_directories(work.day(day.date));
  std::vector<Fields> job{{day.fingerprint, settings_fingerprint(settings, day.date)}};
  for (const SurveyedFile& file : day.files) job.push_back({file.fingerprint, file.path});
  write_state(work.job(day.date), job);
  for (const Task& task : day.tasks) {
    remove(work.receipt(task));
    remove(work.log(task));
  }
}

ReplayedShard replay_shard(const WorkFolder& work, const Request& request, const Task& task, unsigned threads,
                           Ledger::Warn warn) {
  const std::vector<Fields> job = read_state(work.job(task.date), 2);
  if (job.empty()) throw Error(work.root().string() + ": nothing is planned for " + format_date(task.date));
  const Settings settings = load_settings(request.config, request.overrides);
  if (job[0][1] != settings_fingerprint(settings, task.date))
    throw Error("the settings have changed since the batch was started");

  ReplayOptions options{.merge = {.threads = threads},
                        .database = work.database(task),
                        .label = request.label,
                        .shard = task.shard,
                        .date = task.date,
                        .main_database = request.database};
  std::map<std::string, std::string> fingerprints;
  for (std::size_t i = 1; i < job.size(); ++i) {
    options.merge.inputs.push_back(job[i][1]);
    fingerprints[job[i][1]] = job[i][0];
  }
  remove(work.receipt(task));
  for (const char* ending : {"", "-wal", "-shm"}) std::filesystem::remove(options.database + ending);

  Ledger ledger(std::move(warn));
  ReplayedDay day = std::move(replay(options, settings, ledger).front());
  if (task.shard.index == 0) save_dates_found(work, task.date, ledger, fingerprints);
  write_receipt(work, task, job[0][0]);
  return {std::move(options), std::move(day)};
}

std::string why_not_done(const WorkFolder& work, const Task& task) {
  if (exists(work.receipt(task))) return "its files or settings have changed since it started";
  std::ifstream log(work.log(task));
  if (!log) return "it has not run";
  constexpr std::string_view complaint = "tapewatch: ";
  std::string cause = "it was stopped";
  for (std::string line; std::getline(log, line);) {
    if (line.starts_with(complaint) && !line.starts_with("tapewatch: warning: "))
      cause = line.substr(complaint.size());
  }
  return cause + " (see " + work.log(task).string() + ")";
}

void merge_ready_days(const WorkFolder& work, const Request& request, const Plan& plan,
                      const Ledger::Warn& warn) {
  for (const DayPlan& day : plan.days) {
    try {
      if (day.state == DayState::to_merge) merge_day(work, request, day);
    } catch (const Error& error) {
      warn(format_date(day.date) + ": " + printable(error.what()));
    }
  }
}

}  // namespace tapewatch::batch
