#pragma once

#include <optional>

#include "replay/batch/process.hpp"
#include "replay/batch/work_folder.hpp"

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

/// The tasks as job arrays, and a merge that starts when they have all ended, however they end.
class SlurmBatch {
 public:
  /// Slurm's MaxArraySize is 1,001 unless a site has raised it.
  static constexpr std::size_t max_array_tasks = 1000;

  SlurmBatch(WorkFolder work, std::vector<Task> tasks, SlurmOptions options)
      : work_(std::move(work)), tasks_(std::move(tasks)), options_(std::move(options)) {}

  /// The script that the arrays run. Its argument is the position of the array's first task.
  std::string task_script() const;
  std::vector<CommandLine> array_commands() const;
  CommandLine merge_command(const std::vector<std::string>& array_ids) const;

  /// Returns the jobs' ids, the merge's last. They are noted in the work folder too.
  std::vector<std::string> submit() const;

 private:
  CommandLine sbatch(const std::string& job_name, const std::string& output_name) const;

  WorkFolder work_;
  std::vector<Task> tasks_;
  SlurmOptions options_;
};

/// The jobs submitted from this work folder that Slurm has not finished.
std::vector<SlurmJob> unfinished_slurm_jobs(const WorkFolder& work);
CommandLine cancel_command(const std::vector<SlurmJob>& jobs);
void wait_for_slurm_jobs(const WorkFolder& work);
/// Call once they have done all their work.
void forget_slurm_jobs(const WorkFolder& work);

}  // namespace tapewatch::batch
