#include "replay/batch/batch.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/input/input_walk.hpp"
#include "decoders/settings/settings_file.hpp"
#include "model/error.hpp"
#include "replay/batch/steps.hpp"
#include "replay/batch/tape_store.hpp"
#include "replay/input_set.hpp"

// A task reads its files to their ends, and may find that one runs on into a date that was planned
// without it. So there are two rounds. The second does only such dates, and can find nothing new.

namespace tapewatch::batch {

namespace {

/// With the members of archives, as far as they can be listed. The survey says why one cannot.
std::vector<std::string> input_paths(const Request& request) {
  std::vector<std::string> paths;
  const InputVisitor visitor{[&](std::unique_ptr<InputContent>& content, bool /*was_named*/) {
                               paths.push_back(content->file().path());
                             },
                             [](auto&&...) {}, [](auto&&...) {}};
  for (const ListedInput& listed : list_inputs(request.inputs)) {
    try {
      if (listed.size > 0) walk_inputs(listed, visitor);
    } catch (const Error&) {
      paths.push_back(listed.path);
    }
  }
  return paths;
}

}  // namespace

Batch::Batch(Request request, WorkFolder work, Glance glance, Ledger::Warn warn)
    : request_(std::move(request)),
      work_(std::move(work)),
      settings_(load_settings(request_.config, request_.overrides)),
      survey_(work_, glance),
      warn_(std::move(warn)) {}

Plan Batch::plan() { return make_plan(request_, settings_, survey_.take(request_, settings_), work_); }

Plan Batch::begin() {
  check_database_is_writable(request_.database);
  if (!settings_.input.clock_offsets.empty())
    warn_of_unused_offsets(input_paths(request_), settings_.input, Ledger(warn_));
  // Before the work folder is made, so that a mistaken path leaves nothing behind.
  survey_.take(request_, settings_);
  lock_.emplace(work_, WorkLock::IfTaken::refuse);
  if (const std::vector<SlurmJob> jobs = unfinished_slurm_jobs(work_); !jobs.empty()) {
    throw Error(fmt::format("{}: the last batch is still in Slurm's queue; wait for it, or: {}",
                            work_.root().string(), shell_words(cancel_command(jobs))));
  }
  forget_slurm_jobs(work_);
  save_request(request_, work_);
  survey_.save();
  return plan();
}

Plan Batch::untried(Plan now, const Plan& tried) const {
  std::erase_if(now.days, [&](const DayPlan& day) {
    return std::ranges::any_of(tried.days, [&](const DayPlan& before) {
      return before.date == day.date && before.fingerprint == day.fingerprint;
    });
  });
  now.list_files_to_index(request_, work_);
  return now;
}

void Batch::merge(const Plan& now) {
  merge_ready_days(work_, request_, now, warn_);
  if (request_.tape || !exists(work_.tape())) return;
  std::vector<SurveyedFile> needed;
  for (const DayPlan& day : plan().days) {
    if (day.state == DayState::to_replay) needed.insert(needed.end(), day.files.begin(), day.files.end());
  }
  TapeStore(request_, work_).keep_only(needed);
}

void Batch::replay_and_merge(const Plan& due, const LocalOptions& options) {
  if (!due.has_work()) return;
  prepare_jobs(work_, request_, due, settings_);
  for (const Stage& stage : stages_of(due, request_, work_)) {
    std::vector<LoggedCommand> commands;
    for (const Stage::Job& job : stage.jobs) {
      CommandLine command = step_command(work_);
      command.insert(command.end(), {step_name(job.step), "--threads", std::to_string(options.threads)});
      commands.push_back({std::move(command), job.log});
    }
    run_all(commands, options.at_once);
  }
  merge(plan());
}

Plan Batch::run_here(const LocalOptions& options) {
  Plan first = begin();
  replay_and_merge(first, options);
  replay_and_merge(untried(plan(), first), options);
  return first;
}

std::vector<std::string> Batch::hand_over(const Plan& due, const SlurmOptions& options) {
  if (!due.has_work()) return {};
  prepare_jobs(work_, request_, due, settings_);
  return SlurmBatch(work_, stages_of(due, request_, work_), options).submit();
}

void Batch::await_slurm() {
  lock_.reset();
  wait_for_slurm_jobs(work_);
  lock_.emplace(work_, WorkLock::IfTaken::wait);
}

Plan Batch::run_on_slurm(const SlurmOptions& options) {
  Plan first = begin();
  if (!hand_over(first, options).empty()) await_slurm();
  if (!hand_over(untried(plan(), first), options).empty()) await_slurm();
  return first;
}

std::vector<std::string> Batch::submit(const SlurmOptions& options) { return hand_over(begin(), options); }

Plan Batch::finish() {
  lock_.emplace(work_, WorkLock::IfTaken::wait);
  Plan before = plan();
  merge(before);
  forget_slurm_jobs(work_);
  return before;
}

}  // namespace tapewatch::batch
