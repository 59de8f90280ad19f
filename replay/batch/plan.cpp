#include "replay/batch/plan.hpp"

#include <algorithm>

#include "decoders/settings/settings_file.hpp"
#include "model/calendar.hpp"
#include "model/settings_identity.hpp"
#include "replay/batch/receipts.hpp"
#include "replay/batch/state_file.hpp"
#include "replay/batch/tape_store.hpp"

namespace tapewatch::batch {
namespace {

using FilesByDate = std::map<Date, std::vector<SurveyedFile>>;

/// A quiet capture joins its date's replay, but is no reason for one.
FilesByDate sort_by_date(const std::vector<SurveyedFile>& files, const Request& request, Plan& plan) {
  FilesByDate by_date;
  for (const SurveyedFile& file : files) {
    if (file.dates.empty()) plan.left_out.push_back(file);
    if (file.kind == FileKind::quiet) continue;
    for (const Date date : file.dates) by_date[date].push_back(file);
  }
  for (const SurveyedFile& file : files) {
    if (file.kind != FileKind::quiet) continue;
    const Date date = *file.dates.begin();
    if (const auto day = by_date.find(date); day != by_date.end()) {
      day->second.push_back(file);
    } else if (request.covers(date)) {
      plan.left_out.emplace_back(file).cause = file.path + ": it holds no OPRA, MIAX, FIX or MEI message";
    }
  }
  std::erase_if(by_date, [&](const auto& day) { return !request.covers(day.first); });
  return by_date;
}

void add_empty_weekdays(const Request& request, FilesByDate& by_date) {
  if (!request.from && !request.to) return;
  const Date first = request.from ? *request.from : by_date.empty() ? *request.to : by_date.begin()->first;
  const Date last = request.to ? *request.to : by_date.empty() ? first : by_date.rbegin()->first;
  for (Date date = first; date <= last; date += std::chrono::days(1)) {
    if (std::chrono::weekday(date).iso_encoding() <= std::chrono::Friday.iso_encoding()) by_date[date];
  }
}

bool may_reach(const SurveyedFile& file, Date from) {
  constexpr std::chrono::days longest_capture{7};
  return file.kind == FileKind::dated_by_start && *file.dates.rbegin() < from &&
         *file.dates.rbegin() >= from - longest_capture;
}

std::string day_fingerprint(const DayPlan& day, const Request& request, const Settings& settings) {
  Fields facts{request.label, settings_identity(settings_json(settings, day.date), settings.venue, day.date)};
  for (const SurveyedFile& file : day.files) facts.push_back(file.fingerprint);
  std::sort(facts.begin() + 2, facts.end());
  return fingerprint_of(facts);
}

std::vector<std::string> files_lost_since(const DayReceipt& receipt, const DayPlan& day) {
  std::set<std::string> lost(receipt.real_paths.begin(), receipt.real_paths.end());
  for (const SurveyedFile& file : day.files) lost.erase(file.real_path);
  return {lost.begin(), lost.end()};
}

DayState find_work(DayPlan& day, const Request& request, const std::vector<StoredRun>& runs,
                   const WorkFolder& work) {
  const bool replaces = request.other_runs == EarlierRuns::supersede;
  if (const std::optional<DayReceipt> receipt = read_receipt(work, day.date, runs)) {
    day.run_id = receipt->run_id;
    const bool has_rival = std::ranges::any_of(runs, [&](const StoredRun& run) {
      return run.trading_date == day.date && run.label == request.label && run.shard.is_whole_day() &&
             !run.superseded_by && run.run_id != day.run_id;
    });
    if (receipt->fingerprint == day.fingerprint && !(replaces && has_rival)) return DayState::stored;
    day.lost_files = files_lost_since(*receipt, day);
    if (!day.lost_files.empty() && !replaces) return DayState::held_back;
  }
  for (int index = 0; index < request.shards; ++index) {
    const Task task{day.date, {index, request.shards}};
    if (!is_done(work, task, day.fingerprint, request.label)) day.tasks.push_back(task);
  }
  return day.tasks.empty() ? DayState::to_merge : DayState::to_replay;
}

/// As many groups as there are shards to replay, or more if they would be large. The largest file goes first,
/// and each to the group that has least.
std::vector<std::vector<SurveyedFile>> group_unindexed_files(const Plan& plan, const TapeStore& tape) {
  constexpr std::uint64_t ample_bytes = std::uint64_t{4} << 30;
  std::vector<SurveyedFile> files;
  std::set<std::string> seen;
  std::uint64_t bytes = 0;
  for (const DayPlan& day : plan.days) {
    for (const SurveyedFile& file : day.files) {
      if (day.tasks.empty() || !seen.insert(file.fingerprint).second || tape.parts_of(file.fingerprint))
        continue;
      bytes += files.emplace_back(file).bytes;
    }
  }
  std::ranges::stable_sort(files, std::greater(), &SurveyedFile::bytes);
  std::vector<std::vector<SurveyedFile>> groups(
      std::min(files.size(), std::max(plan.tasks().size(), bytes / ample_bytes)));
  std::set<std::pair<std::uint64_t, std::size_t>> by_bytes;
  for (std::size_t group = 0; group < groups.size(); ++group) by_bytes.emplace(0, group);
  for (SurveyedFile& file : files) {
    const auto [held, group] = by_bytes.extract(by_bytes.begin()).value();
    by_bytes.emplace(held + file.bytes + 1, group);
    groups[group].push_back(std::move(file));
  }
  return groups;
}

}  // namespace

void Plan::list_files_to_index(const Request& request, const WorkFolder& work) {
  if (request.uses_tape()) to_index = group_unindexed_files(*this, TapeStore(request, work));
}

std::vector<Task> Plan::tasks() const {
  std::vector<Task> all;
  for (const DayPlan& day : days) all.insert(all.end(), day.tasks.begin(), day.tasks.end());
  return all;
}

bool Plan::has(DayState state) const { return std::ranges::find(days, state, &DayPlan::state) != days.end(); }

Plan make_plan(const Request& request, const Settings& settings, const std::vector<SurveyedFile>& files,
               const WorkFolder& work) {
  Plan plan;
  FilesByDate by_date = sort_by_date(files, request, plan);
  add_empty_weekdays(request, by_date);
  for (const SurveyedFile& file : files) {
    if (request.from && may_reach(file, *request.from)) plan.may_reach_range.push_back(file);
  }

  const bool has_runs = !visible_runs_at(request.database).empty();
  const std::vector<StoredRun> runs =
      has_runs ? all_runs(open_database(request.database)) : std::vector<StoredRun>{};
  for (auto& [date, its_files] : by_date) {
    DayPlan& day = plan.days.emplace_back(DayPlan{.date = date, .files = std::move(its_files)});
    if (day.files.empty()) {
      day.state = is_trading_day(date) ? DayState::no_captures : DayState::holiday;
    } else {
      day.fingerprint = day_fingerprint(day, request, settings);
      day.state = find_work(day, request, runs, work);
    }
  }
  plan.list_files_to_index(request, work);
  return plan;
}

}  // namespace tapewatch::batch
