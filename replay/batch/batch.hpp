#pragma once

#include "replay/batch/plan.hpp"
#include "replay/batch/slurm.hpp"

namespace tapewatch::batch {

struct LocalOptions {
  std::size_t at_once = 1;
  /// For each task.
  unsigned threads = 1;
};

/// Replays many days, a task for each day and shard, and merges them into one database. Only what is
/// not yet done is done. One that is given to Slurm is finished by another, in the merge job.
class Batch {
 public:
  /// Loads the settings. Nothing is written until work begins.
  Batch(Request request, WorkFolder work, Glance glance, Ledger::Warn warn);

  /// How things stand now.
  Plan plan();

  // These refuse a work folder that another batch is using. The first two return how things stood
  // before.

  Plan run_here(const LocalOptions& options);
  Plan run_on_slurm(const SlurmOptions& options);
  /// Does not wait. Returns the ids of the jobs, of which there are none if there is nothing to do.
  std::vector<std::string> submit(const SlurmOptions& options);

  /// The merge job's work. Returns how things stood before.
  Plan finish();

  const Request& request() const { return request_; }
  const WorkFolder& work() const { return work_; }

 private:
  /// Takes the work folder and leaves the request in it.
  Plan begin();
  /// What is left of `now` once the days that were tried as they are have been taken out.
  Plan untried(Plan now, const Plan& tried) const;
  /// Merges the days that are ready, and frees the parts of its own tape that no other needs.
  void merge(const Plan& now);
  void replay_and_merge(const Plan& due, const LocalOptions& options);
  std::vector<std::string> hand_over(const Plan& due, const SlurmOptions& options);
  void await_slurm();

  Request request_;
  WorkFolder work_;
  Settings settings_;
  Survey survey_;
  Ledger::Warn warn_;
  std::optional<WorkLock> lock_;
};

}  // namespace tapewatch::batch
