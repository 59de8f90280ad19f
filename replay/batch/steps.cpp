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
#include "replay/batch/tape_store.hpp"
#include "replay/tape/tape.hpp"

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

/// What the last complaint in a log says. `subject` picks one out, if it starts any.
std::string complaint_in(const WorkFolder::Path& path, const std::string& subject = "") {
  std::ifstream log(path);
  if (!log) return "it has not run";
  constexpr std::string_view complaint = "tapewatch: ";
  std::string cause = "it was stopped";
  for (std::string line; std::getline(log, line);) {
    if (!line.starts_with(complaint) || line.starts_with("tapewatch: warning: ")) continue;
    cause = line.substr(complaint.size());
    if (!subject.empty() && cause.starts_with(subject)) break;
  }
  return cause + " (see " + path.string() + ")";
}

std::string why_not_indexed(const WorkFolder& work, const Fields& file) {
  for (std::size_t group = 0; exists(work.index_job(group)); ++group) {
    if (std::ranges::count(read_state(work.index_job(group), 2), file) > 0)
      return complaint_in(work.index_log(group), file[1]);
  }
  return "a part of it has gone";
}

/// What the jobs of one date are to read.
struct DayJob {
  DayJob(const WorkFolder& work, const Request& request, Date date)
      : settings(load_settings(request.config, request.overrides)) {
    const std::vector<Fields> lines = read_state(work.job(date), 2);
    if (lines.empty()) throw Error(work.root().string() + ": nothing is planned for " + format_date(date));
    if (lines[0][1] != settings_fingerprint(settings, date))
      throw Error("the settings have changed since the batch was started");
    fingerprint = lines[0][0];
    // A job that an earlier release prepared has no third field, and reads its files themselves.
    const bool uses_tape = lines[0].size() > 2;
    const TapeStore tape(request, work);
    for (const Fields& file : std::span(lines).subspan(1)) {
      const std::optional<Fields> parts = uses_tape ? tape.parts_of(file[0]) : Fields{file[1]};
      if (!parts) throw Error(file[1] + " is not on the tape: " + why_not_indexed(work, file));
      for (const std::string& part : *parts) {
        inputs.push_back(part);
        fingerprints.emplace(uses_tape ? tape::name_prefix(WorkFolder::Path(part).filename()) : part,
                             file[0]);
      }
    }
  }

  /// The dates that were found in each of its files, by fingerprint.
  std::map<std::string, std::set<Date>> dates_in(const Ledger& ledger) const {
    std::map<std::string, std::set<Date>> dates;
    for (std::size_t number = 0; number < ledger.input_count(); ++number) {
      const auto id = static_cast<InputId>(number);
      std::string key = tape::name_prefix(ledger.input(id).sha256);
      if (!fingerprints.contains(key)) key = ledger.input(id).path;
      while (!fingerprints.contains(key)) key.erase(key.rfind(member_separator));
      for (auto [file, end] = fingerprints.equal_range(key); file != end; ++file) {
        for (const Date date : ledger.dates_of(id)) dates[file->second].insert(date);
      }
    }
    return dates;
  }

  Settings settings;
  std::string fingerprint;
  /// Files, or their parts.
  std::vector<std::string> inputs;
  /// Of the files, by path or else by how their parts' names start.
  std::multimap<std::string, std::string> fingerprints;
};

void prepare_day(const WorkFolder& work, const Request& request, const DayPlan& day,
                 const Settings& settings) {
  create_directories(work.day(day.date));
  std::vector<Fields> job{{day.fingerprint, settings_fingerprint(settings, day.date)}};
  if (request.uses_tape()) job[0].emplace_back("tape");
  for (const SurveyedFile& file : day.files) job.push_back({file.fingerprint, file.path});
  write_state(work.job(day.date), job);
  for (const Task& task : day.tasks) {
    remove(work.receipt(task));
    remove(work.log(task));
  }
}

}  // namespace

void prepare_jobs(const WorkFolder& work, const Request& request, const Plan& plan,
                  const Settings& settings) {
  for (const DayPlan& day : plan.days) {
    if (day.state == DayState::to_replay) prepare_day(work, request, day, settings);
  }
  if (plan.to_index.empty()) return;
  remove_all(work.index());
  create_directories(work.index());
  for (std::size_t group = 0; group < plan.to_index.size(); ++group) {
    std::vector<Fields> job;
    for (const SurveyedFile& file : plan.to_index[group]) job.push_back({file.fingerprint, file.path});
    write_state(work.index_job(group), job);
  }
}

std::vector<std::string> index_group(const WorkFolder& work, const Request& request, std::size_t group,
                                     unsigned threads, Ledger::Warn warn) {
  const std::vector<Fields> job = read_state(work.index_job(group), 2);
  if (job.empty()) throw Error(fmt::format("{}: no group {} is planned", work.root().string(), group));
  const Settings settings = load_settings(request.config, request.overrides);
  const TapeStore tape(request, work);
  const TapeFolder folder(tape.folder());
  const Ledger ledger(std::move(warn));
  std::vector<std::string> failures;
  for (const Fields& file : job) {
    try {
      if (!tape.parts_of(file[0]))
        tape.write_receipt(file[0],
                           index_files({{file[1]}}, folder, {.threads = threads}, settings.input, ledger));
    } catch (const Error& error) {
      failures.emplace_back(error.what());
    }
  }
  return failures;
}

void splice_day(const WorkFolder& work, const Request& request, Date date, unsigned threads,
                Ledger::Warn warn) {
  const DayJob job(work, request, date);
  Ledger ledger(std::move(warn));
  if (const auto tape =
          Tape::open({.inputs = job.inputs, .threads = threads}, std::nullopt, job.settings, ledger))
    tape->splice(job.settings, date, ledger);
}

ReplayedShard replay_shard(const WorkFolder& work, const Request& request, const Task& task, unsigned threads,
                           Ledger::Warn warn) {
  const DayJob job(work, request, task.date);
  ReplayOptions options{.merge = {.inputs = job.inputs, .threads = threads},
                        .database = work.database(task),
                        .label = request.label,
                        .shard = task.shard,
                        .date = task.date,
                        .main_database = request.database,
                        .notes_tape = request.tape.has_value()};
  remove(work.receipt(task));
  for (const char* ending : {"", "-wal", "-shm"}) std::filesystem::remove(options.database + ending);

  Ledger ledger(std::move(warn));
  ReplayedDay day = std::move(replay(options, job.settings, ledger).front());
  if (task.shard.index == 0) save_dates_found(work, task.date, job.dates_in(ledger));
  write_receipt(work, task, job.fingerprint);
  return {std::move(options), std::move(day)};
}

std::string why_not_done(const WorkFolder& work, const Task& task) {
  if (exists(work.receipt(task))) return "its files or settings have changed since it started";
  return complaint_in(work.log(task));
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
