#pragma once

#include <optional>

#include "replay/batch/stages.hpp"

namespace tapewatch::batch {

struct SlurmOptions {
  /// For every job.
  CommandLine sbatch;
  /// For the merge, after those.
  CommandLine merge_sbatch;
  /// How many tasks of an array may run at once.
  std::optional<std::size_t> at_once;
};

struct SlurmJob {
  std::string id;
  /// Empty for the default one. Each cluster numbers its own jobs.
  std::string cluster;
};

/// Each stage as job arrays, and then a merge. Each starts when the stage before has ended, however it ended:
/// one failed task must not keep the other days out of the database.
class SlurmBatch {
 public:
  /// Slurm's MaxArraySize is 1,001 unless a site has raised it.
  static constexpr std::size_t max_array_tasks = 1000;

  SlurmBatch(WorkFolder work, std::vector<Stage> stages, SlurmOptions options)
      : work_(std::move(work)), stages_(std::move(stages)), options_(std::move(options)) {}

  /// Gives each command in turn to `submit_one`, which returns its job. The merge's is the last.
  void each_command(const std::function<SlurmJob(const CommandLine&)>& submit_one) const;

  /// Returns the jobs' ids, the merge's last. They are noted in the work folder too.
  std::vector<std::string> submit() const;

 private:
  /// The script that a stage's arrays run. Its argument is the position of the array's first task.
  std::string script_of(const Stage& stage) const;

  WorkFolder work_;
  std::vector<Stage> stages_;
  SlurmOptions options_;
};

/// The jobs submitted from this work folder that Slurm has not finished.
std::vector<SlurmJob> unfinished_slurm_jobs(const WorkFolder& work);
CommandLine cancel_command(const std::vector<SlurmJob>& jobs);
void wait_for_slurm_jobs(const WorkFolder& work);
/// Call once they have done all their work.
void forget_slurm_jobs(const WorkFolder& work);

}  // namespace tapewatch::batch
