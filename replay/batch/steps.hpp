#pragma once

#include "replay/batch/plan.hpp"
#include "replay/batch/process.hpp"
#include "replay/replay.hpp"

// The two things that a batch's jobs do: replay a shard, and merge the days that are complete.

namespace tapewatch::batch {

inline constexpr std::string_view merge_step = "merge";

/// "2023-03-15/2", which is shard 2 of that date.
std::string step_name(const Task& task);
/// Throws UsageError.
Task parse_step(std::string_view name, const Request& request);
/// This program, told to take the step whose name is added to the end.
CommandLine step_command(const WorkFolder& work);

/// Says what the day's tasks are to read, and clears what their last attempt left.
void prepare_tasks(const WorkFolder& work, const DayPlan& day, const Settings& settings);

struct ReplayedShard {
  ReplayOptions options;
  ReplayedDay day;
};

/// Replays a prepared task into a database of its own.
ReplayedShard replay_shard(const WorkFolder& work, const Request& request, const Task& task, unsigned threads,
                           Ledger::Warn warn);

/// Why the task has no result, as far as its log shows.
std::string why_not_done(const WorkFolder& work, const Task& task);

/// Merges each day that is ready. A day that cannot be merged is warned of, and does not stop the next.
void merge_ready_days(const WorkFolder& work, const Request& request, const Plan& plan,
                      const Ledger::Warn& warn);

}  // namespace tapewatch::batch
