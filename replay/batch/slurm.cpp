#include "replay/batch/slurm.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <thread>

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"
#include "replay/batch/state_file.hpp"
#include "replay/batch/steps.hpp"

namespace tapewatch::batch {
namespace {

std::filesystem::path job_list(const WorkFolder& work) { return work.slurm() / "jobs"; }
std::filesystem::path task_script_path(const WorkFolder& work) { return work.slurm() / "replay.sh"; }
std::filesystem::path merge_script_path(const WorkFolder& work) { return work.slurm() / "merge.sh"; }

/// Where Slurm writes its own messages, such as that a job ran out of time.
std::string output_pattern(const std::string& folder, const std::string& name) {
  // Slurm drops a backslash from the pattern, and has no way to quote one.
  if (folder.find('\\') != std::string::npos) return "/dev/null";
  return absl::StrReplaceAll(folder, {{"%", "%%"}}) + "/" + name;
}

/// From "123" or "123;cluster", as sbatch answers.
SlurmJob parse_job(std::string_view answer) {
  const auto [id, cluster] =
      std::pair<std::string, std::string>(absl::StrSplit(std::string(trim(answer)), ';'));
  if (!parse_integer(id)) throw Error("sbatch answered " + in_quotes(answer) + ", which is not a job id");
  return {id, cluster};
}

CommandLine on_cluster(CommandLine command, const std::string& cluster) {
  if (!cluster.empty()) command.push_back("--clusters=" + cluster);
  return command;
}

std::set<std::string> queued_ids(const std::string& cluster) {
  // Asked for by id, a job that Slurm has forgotten would be an error. The user's SQUEUE_ variables would
  // narrow the list, and a job left off it would seem to have ended.
  return absl::StrSplit(
      output_of(on_cluster({"squeue", "--all", "--noheader", "--format=%F"}, cluster), "SQUEUE_"),
      absl::ByAnyChar(" \n"));
}

}  // namespace

std::string SlurmBatch::task_script() const {
  std::string script = fmt::format(R"sh(#!/bin/sh
replay() {{
  exec {} "$1" --threads "$((${{SLURM_CPUS_PER_TASK:-1}} + 1))" >"$2" 2>&1
}}
case $(($1 + SLURM_ARRAY_TASK_ID)) in
)sh",
                                   shell_words(step_command(work_)));
  for (std::size_t position = 0; const Task& task : tasks_)
    script +=
        fmt::format("  {}) replay {} ;;\n", position++, shell_words({step_name(task), work_.log(task)}));
  return script + "esac\n";
}

CommandLine SlurmBatch::sbatch(const std::string& job_name, const std::string& output_name) const {
  CommandLine command{"sbatch", "--parsable", "--job-name=" + job_name,
                      "--output=" + output_pattern(work_.slurm(), output_name)};
  command.insert(command.end(), options_.sbatch.begin(), options_.sbatch.end());
  return command;
}

std::vector<CommandLine> SlurmBatch::array_commands() const {
  std::vector<CommandLine> commands;
  for (std::size_t first = 0; first < tasks_.size(); first += max_array_tasks) {
    CommandLine& command = commands.emplace_back(sbatch("tapewatch-replay", "replay-%A_%a.out"));
    command.push_back(fmt::format("--array=0-{}{}", std::min(tasks_.size() - first, max_array_tasks) - 1,
                                  options_.at_once ? fmt::format("%{}", *options_.at_once) : ""));
    command.insert(command.end(), {task_script_path(work_), std::to_string(first)});
  }
  return commands;
}

CommandLine SlurmBatch::merge_command(const std::vector<std::string>& array_ids) const {
  CommandLine command = sbatch("tapewatch-merge", "merge-%j.out");
  command.insert(command.end(), options_.merge_sbatch.begin(), options_.merge_sbatch.end());
  // Not afterok: one failed task must not keep the other days out of the database.
  if (!array_ids.empty()) command.push_back("--dependency=afterany:" + absl::StrJoin(array_ids, ":"));
  command.push_back(merge_script_path(work_));
  return command;
}

std::vector<std::string> SlurmBatch::submit() const {
  create_directories(work_.slurm());
  write_whole_file(task_script_path(work_), task_script());
  write_whole_file(merge_script_path(work_),
                   fmt::format("#!/bin/sh\nexec {} {} >{} 2>&1\n", shell_words(step_command(work_)),
                               merge_step, shell_words({work_.merge_log()})));
  remove(work_.merge_log());
  std::vector<std::string> ids;
  Fields answers;
  const auto submit_one = [&](const CommandLine& command) {
    const SlurmJob job = parse_job(output_of(command));
    ids.push_back(job.id);
    answers.push_back(job.cluster.empty() ? job.id : job.id + ";" + job.cluster);
    write_state(job_list(work_), {answers});
    return job.cluster;
  };
  // Given several clusters, sbatch picks one each time, and the merge can wait only for jobs on its own.
  SlurmBatch pinned = *this;
  const std::size_t arrays = array_commands().size();
  for (std::size_t array = 0; array < arrays; ++array)
    pinned.options_.sbatch = on_cluster(options_.sbatch, submit_one(pinned.array_commands()[array]));
  submit_one(pinned.merge_command(ids));
  return ids;
}

std::vector<SlurmJob> unfinished_slurm_jobs(const WorkFolder& work) {
  std::vector<SlurmJob> jobs;
  std::map<std::string, std::set<std::string>> queues;
  for (const Fields& line : read_state(job_list(work), 1)) {
    for (const std::string& answer : line) {
      const SlurmJob job = parse_job(answer);
      if (!queues.contains(job.cluster)) queues[job.cluster] = queued_ids(job.cluster);
      if (queues[job.cluster].contains(job.id)) jobs.push_back(job);
    }
  }
  return jobs;
}

CommandLine cancel_command(const std::vector<SlurmJob>& jobs) {
  CommandLine command = on_cluster({"scancel"}, jobs.at(0).cluster);
  for (const SlurmJob& job : jobs) {
    if (job.cluster == jobs[0].cluster) command.push_back(job.id);
  }
  return command;
}

void wait_for_slurm_jobs(const WorkFolder& work) {
  // The controller is shared, so it is asked ever less often. It may also be away for a while.
  constexpr Milliseconds longest_pause{60'000};
  constexpr int most_failures = 30;
  int failures = 0;
  for (Milliseconds pause{200};; pause = std::min(pause + pause / 8, longest_pause)) {
    std::this_thread::sleep_for(pause);
    try {
      if (unfinished_slurm_jobs(work).empty()) return;
      failures = 0;
    } catch (const Error& error) {
      if (++failures == most_failures)
        throw Error(std::string(error.what()) + "; the jobs may still be running");
    }
  }
}

void forget_slurm_jobs(const WorkFolder& work) { remove(job_list(work)); }

}  // namespace tapewatch::batch
