#pragma once

#include <variant>

#include "replay/batch/plan.hpp"
#include "replay/batch/process.hpp"

// What a batch's jobs are called, and the order in which they run.

namespace tapewatch::batch {

struct IndexStep {
  std::size_t group = 0;
};
struct SpliceStep {
  Date date;
};
struct MergeStep {};
using Step = std::variant<IndexStep, SpliceStep, Task, MergeStep>;

/// "index/7", "2023-03-15/splice", "2023-03-15/2" for shard 2 of that date, or "merge".
std::string step_name(const Step& step);
/// Throws UsageError.
Step parse_step(std::string_view name, const Request& request);
/// This program, told to take the step whose name is added to the end.
CommandLine step_command(const WorkFolder& work);

/// Steps that may run at once, when the stage before has ended.
struct Stage {
  struct Job {
    Step step;
    std::string log;
  };

  std::string name;
  std::vector<Job> jobs;
};

/// Those that have work, of `index`, `splice` and `replay`. The merge follows them.
std::vector<Stage> stages_of(const Plan& plan, const Request& request, const WorkFolder& work);

}  // namespace tapewatch::batch
