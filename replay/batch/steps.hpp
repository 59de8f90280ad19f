#pragma once

#include "replay/batch/plan.hpp"
#include "replay/replay.hpp"

// What a batch's jobs do: index files, splice a day's parts, replay a shard, and merge the days that are
// complete.

namespace tapewatch::batch {

/// Says what the plan's jobs are to read, and clears what their last attempt left.
void prepare_jobs(const WorkFolder& work, const Request& request, const Plan& plan, const Settings& settings);

/// Puts a group's files on the tape. One that fails does not stop the next. Returns why each did.
std::vector<std::string> index_group(const WorkFolder& work, const Request& request, std::size_t group,
                                     unsigned threads, Ledger::Warn warn);

/// Leaves the day's splice on the tape, so that no shard has to make it.
void splice_day(const WorkFolder& work, const Request& request, Date date, unsigned threads,
                Ledger::Warn warn);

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
