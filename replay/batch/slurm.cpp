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

namespace tapewatch::batch {
namespace {

std::filesystem::path job_list(const WorkFolder& work) { return work.slurm() / "jobs"; }
std::filesystem::path script_path(const WorkFolder& work, const std::string& stage) {
  return work.slurm() / (stage + ".sh");
}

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

std::string SlurmBatch::script_of(const Stage& stage) const {
  std::string script = fmt::format(R"sh(#!/bin/sh
step() {{
  exec {} "$1" --threads "$((${{SLURM_CPUS_PER_TASK:-1}} + 1))" >"$2" 2>&1
}}
case $(($1 + SLURM_ARRAY_TASK_ID)) in
)sh",
                                   shell_words(step_command(work_)));
  for (std::size_t position = 0; const Stage::Job& job : stage.jobs)
    script += fmt::format("  {}) step {} ;;\n", position++, shell_words({step_name(job.step), job.log}));
  return script + "esac\n";
}

void SlurmBatch::each_command(const std::function<SlurmJob(const CommandLine&)>& submit_one) const {
  std::string cluster;
  std::vector<std::string> awaited;
  const auto submit_job = [&](const std::string& stage, const std::string& numbering, const CommandLine& more,
                              const CommandLine& arguments) {
    CommandLine command{
        "sbatch", "--parsable", "--job-name=tapewatch-" + stage,
        "--output=" + output_pattern(work_.slurm(), fmt::format("{}-{}.out", stage, numbering))};
    // Given several clusters, sbatch picks one each time, and a job can wait only for those on its own.
    for (const CommandLine& words : {on_cluster(options_.sbatch, cluster), more})
      command.insert(command.end(), words.begin(), words.end());
    if (!awaited.empty()) command.push_back("--dependency=afterany:" + absl::StrJoin(awaited, ":"));
    command.push_back(script_path(work_, stage));
    command.insert(command.end(), arguments.begin(), arguments.end());
    SlurmJob job = submit_one(command);
    cluster = job.cluster;
    return std::move(job.id);
  };

  for (const Stage& stage : stages_) {
    std::vector<std::string> arrays;
    for (std::size_t first = 0; first < stage.jobs.size(); first += max_array_tasks) {
      const std::string range =
          fmt::format("--array=0-{}{}", std::min(stage.jobs.size() - first, max_array_tasks) - 1,
                      options_.at_once ? fmt::format("%{}", *options_.at_once) : "");
      arrays.push_back(submit_job(stage.name, "%A_%a", {range}, {std::to_string(first)}));
    }
    awaited = std::move(arrays);
  }
  submit_job("merge", "%j", options_.merge_sbatch, {});
}

std::vector<std::string> SlurmBatch::submit() const {
  create_directories(work_.slurm());
  for (const Stage& stage : stages_) write_whole_file(script_path(work_, stage.name), script_of(stage));
  write_whole_file(script_path(work_, "merge"),
                   fmt::format("#!/bin/sh\nexec {} {} >{} 2>&1\n", shell_words(step_command(work_)),
                               step_name(MergeStep{}), shell_words({work_.merge_log()})));
  remove(work_.merge_log());
  std::vector<std::string> ids;
  Fields answers;
  each_command([&](const CommandLine& command) {
    SlurmJob job = parse_job(output_of(command));
    ids.push_back(job.id);
    answers.push_back(job.cluster.empty() ? job.id : job.id + ";" + job.cluster);
    write_state(job_list(work_), {answers});
    return job;
  });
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
