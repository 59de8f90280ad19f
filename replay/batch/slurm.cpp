#include "replay/batch/slurm.hpp"

#include <algorithm>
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

std::string submitted_id(const CommandLine& command) {
  const std::string answer = output_of(command);
  const std::string_view id = trim(std::string_view(answer).substr(0, answer.find(';')));
  if (!parse_integer(id)) throw Error("sbatch answered " + in_quotes(answer) + ", which is not a job id");
  return std::string(id);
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
  const auto submit_one = [&](const CommandLine& command) {
    ids.push_back(submitted_id(command));
    write_state(job_list(work_), {ids});
  };
  std::ranges::for_each(array_commands(), submit_one);
  submit_one(merge_command(ids));
  return ids;
}

std::vector<std::string> unfinished_slurm_jobs(const WorkFolder& work) {
  const std::vector<Fields> noted = read_state(job_list(work), 1);
  if (noted.empty()) return {};
  // Asked for by id, a job that Slurm has forgotten would be an error.
  const std::set<std::string> queued =
      absl::StrSplit(output_of({"squeue", "--all", "--noheader", "--format=%F"}), absl::ByAnyChar(" \n"));
  std::vector<std::string> ids = noted.front();
  std::erase_if(ids, [&](const std::string& id) { return !queued.contains(id); });
  return ids;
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
