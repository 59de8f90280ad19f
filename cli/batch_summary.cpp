#include "cli/batch_summary.hpp"

#include <algorithm>
#include <iostream>
#include <set>

#include <fmt/core.h>

#include "cli/result_options.hpp"
#include "db/output/print_phrases.hpp"
#include "db/read/run_detail.hpp"
#include "db/read/run_totals.hpp"
#include "model/calendar.hpp"
#include "model/text.hpp"
#include "replay/batch/steps.hpp"

namespace tapewatch {
namespace {

using batch::DayPlan;
using batch::DayState;
using batch::FileKind;
using batch::Plan;

constexpr std::size_t most_files_named = 20;

std::uint64_t bytes_to_read(const DayPlan& day) {
  std::uint64_t bytes = 0;
  for (const batch::SurveyedFile& file : day.files) bytes += file.bytes;
  return bytes;
}

void warn_of_files(const Plan& plan) {
  std::size_t foreign = 0;
  for (const batch::SurveyedFile& file : plan.left_out) {
    const bool is_lost = file.kind == FileKind::damaged || file.kind == FileKind::unreadable;
    if (is_lost || ++foreign <= most_files_named) tell_user("warning: " + file.cause + "; left out");
  }
  if (foreign > most_files_named)
    tell_user("warning: " + counted(foreign - most_files_named, "more file") +
              " with nothing to replay; left out");
  if (plan.may_reach_range.empty()) return;
  tell_user(
      fmt::format("warning: {} before --from, such as {}, not read to the end; --read-whole checks that none "
                  "runs into the range",
                  counted(plan.may_reach_range.size(), "large file"), plan.may_reach_range.back().path));
}

/// With no range given, a hole between the dates found may be meant.
void warn_of_holes(const Plan& plan) {
  for (std::size_t i = 1; i < plan.days.size(); ++i) {
    const Date first = add_trading_days(plan.days[i - 1].date, 1);
    if (first >= plan.days[i].date) continue;
    const Date last = add_trading_days(plan.days[i].date, -1);
    tell_user("warning: no captures for " + format_date(first) +
              (last == first ? "" : " to " + format_date(last)));
  }
}

void explain_held_day(const DayPlan& day) {
  tell_user(fmt::format(
      "{}: run {} read {} that the inputs now lack, such as {}; --replace replays the day without",
      format_date(day.date), *day.run_id, counted(day.lost_files.size(), "file"), day.lost_files.front()));
}

void explain_unfinished_day(const DayPlan& day, const batch::WorkFolder& work) {
  if (day.state == DayState::held_back) explain_held_day(day);
  if (day.state == DayState::to_merge && exists(work.merge_log()))
    tell_user(format_date(day.date) + ": not merged (see " + work.merge_log().string() + ")");
  if (day.tasks.empty()) return;
  const batch::Task& task = day.tasks.front();
  tell_user(fmt::format("{}, shard {}/{}: {}", format_date(day.date), task.shard.index, task.shard.count,
                        batch::why_not_done(work, task)));
}

std::string_view state_phrase(DayState state) {
  constexpr auto phrases = names("no captures", "holiday", "held back", "replay", "merge", "already stored");
  return phrases[static_cast<std::size_t>(state)];
}

std::string unstored_result(const DayPlan& day, int shards) {
  if (day.state == DayState::to_merge) return "FAILED to merge";
  if (day.state != DayState::to_replay) return std::string(state_phrase(day.state));
  return fmt::format("FAILED: {} of {}", day.tasks.size(),
                     counted(static_cast<std::uint64_t>(shards), "shard"));
}

std::uint64_t damaged_inputs(const RunDetail& detail) {
  return static_cast<std::uint64_t>(std::ranges::count_if(detail.inputs, &InputAccount::damaged));
}

std::string stored_result(const DayPlan& day, const Plan& before, const RunDetail& detail,
                          const Database& db) {
  const auto earlier = std::ranges::find(before.days, day.date, &DayPlan::date);
  const std::optional<std::int64_t> earlier_run =
      earlier == before.days.end() ? std::nullopt : earlier->run_id;
  std::string result = earlier_run == day.run_id ? "already stored" : "stored";
  if (earlier_run && earlier_run != day.run_id && find_run(db, *earlier_run)->superseded_by)
    result += fmt::format(", superseding run {}", *earlier_run);
  const std::size_t visible = visible_runs(db, detail.run.label, day.date).size();
  if (detail.run.superseded_by) {
    result += ", but superseded";
  } else if (visible > 1) {
    result += ", beside " + counted(visible - 1, "other run");
  }
  if (!is_trading_day(day.date)) result += "; not a trading day";
  if (damaged_inputs(detail) > 0) result += "; " + counted(damaged_inputs(detail), "input") + " DAMAGED";
  return result;
}

/// What would make a day with no alerts a false all-clear.
std::vector<std::string> blind_spots_of(const PublishedRun& run) {
  std::vector<std::string> spots;
  if (run.prints && !run.prints->empty() && !run.prints->contains(Judgement::judged))
    spots.push_back("prints: " + prints_phrase(run));
  if (!run.crossed_books.empty()) spots.push_back(crossed_books_phrase(run));
  return spots;
}

ExitStatus batch_status(const Plan& plan, std::uint64_t damaged, const batch::Request& request) {
  const auto left_out = [&](FileKind kind) {
    return std::ranges::any_of(plan.left_out,
                               [&](const batch::SurveyedFile& file) { return file.kind == kind; });
  };
  const bool range_given = request.from || request.to;
  const bool found_nothing = !plan.has(DayState::stored) && (plan.has(DayState::no_captures) || !range_given);
  if (plan.has_work() || plan.has(DayState::held_back) || left_out(FileKind::unreadable) || found_nothing) {
    return ExitStatus::failed;
  }
  const bool incomplete = damaged > 0 || plan.has(DayState::no_captures) || left_out(FileKind::damaged);
  return incomplete ? ExitStatus::damaged_input : ExitStatus::done;
}

void warn_of_plan(const Plan& plan) {
  warn_of_files(plan);
  warn_of_holes(plan);
  if (std::ranges::all_of(plan.days, [](const DayPlan& day) { return day.files.empty(); }))
    tell_user("the inputs hold nothing to replay on these dates");
}

}  // namespace

void print_batch_plan(const Plan& plan, ListFormat format) {
  Listing listing(std::cout, format,
                  {{"trading_date"}, {"shard"}, {"files"}, {"bytes"}, {"action"}, {"first_file"}});
  for (const DayPlan& day : plan.days) {
    const auto add = [&](const Cell& shard) {
      listing.add({day.date, shard, day.files.size(), bytes_to_read(day),
                   std::string(state_phrase(day.state)),
                   day.files.empty() ? Cell() : Cell(day.files.front().path)});
    };
    if (day.tasks.empty()) add({});
    for (const batch::Task& task : day.tasks) add(fmt::format("{}/{}", task.shard.index, task.shard.count));
  }
  listing.finish();
  warn_of_plan(plan);
  for (const DayPlan& day : plan.days) {
    if (day.state == DayState::held_back) explain_held_day(day);
  }
}

ExitStatus print_batch_summary(batch::Batch& batch, const Plan& before, ListFormat format) {
  const Plan plan = batch.plan();
  Listing listing(
      std::cout, format,
      {{"trading_date"}, {"files"}, {"run_id"}, {"gaps"}, {"fills"}, {"auctions"}, {"alerts"}, {"result"}});
  std::set<std::string> damaged;
  std::vector<std::string> blind_spots;
  for (const DayPlan& day : plan.days) {
    if (day.state != DayState::stored) {
      listing.add(
          {day.date, day.files.size(), {}, {}, {}, {}, {}, unstored_result(day, batch.request().shards)});
      continue;
    }
    const Database db = open_database(batch.request().database);
    const RunDetail detail = run_detail(db, *day.run_id);
    for (const InputAccount& input : detail.inputs) {
      if (input.damaged)
        damaged.insert(input.path + " is damaged (see the logs in " + batch.work().day(day.date).string() +
                       ")");
    }
    for (const std::string& blind_spot : blind_spots_of(detail.totals))
      blind_spots.push_back(format_date(day.date) + ": " + blind_spot);
    listing.add({day.date, day.files.size(), day.run_id, detail.gap_count, detail.totals.fills,
                 detail.totals.auctions, alert_total(detail.totals), stored_result(day, before, detail, db)});
  }
  listing.finish();
  warn_of_plan(plan);
  for (const std::string& warning : blind_spots) tell_user("warning: " + warning);
  for (const std::string& warning : damaged) tell_user("warning: " + warning);
  for (const DayPlan& day : plan.days) explain_unfinished_day(day, batch.work());
  return batch_status(plan, damaged.size(), batch.request());
}

}  // namespace tapewatch
