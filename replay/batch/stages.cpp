#include "replay/batch/stages.hpp"

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/overloaded.hpp"
#include "model/text.hpp"

namespace tapewatch::batch {

std::string step_name(const Step& step) {
  return std::visit(
      Overloaded{[](IndexStep index) { return fmt::format("index/{}", index.group); },
                 [](SpliceStep splice) { return format_date(splice.date) + "/splice"; },
                 [](Task task) { return fmt::format("{}/{}", format_date(task.date), task.shard.index); },
                 [](MergeStep) { return std::string("merge"); }},
      step);
}

Step parse_step(std::string_view name, const Request& request) {
  if (name == "merge") return MergeStep{};
  const std::string_view first = name.substr(0, name.find('/'));
  const std::string_view second = name.substr(std::min(first.size() + 1, name.size()));
  const std::int64_t number = parse_integer(second).value_or(-1);
  try {
    if (first == "index" && number >= 0) return IndexStep{static_cast<std::size_t>(number)};
    if (second == "splice") return SpliceStep{parse_date(first)};
    if (number < 0 || number >= request.shards)
      throw Malformed(fmt::format("it is not merge, index/N, DATE/splice or DATE/K with K from 0 to {}",
                                  request.shards - 1));
    return Task{parse_date(first), {static_cast<int>(number), request.shards}};
  } catch (const Malformed& fault) {
    throw UsageError(fmt::format("--step {}: {}", in_quotes(name), fault.what()));
  }
}

CommandLine step_command(const WorkFolder& work) {
  return {std::filesystem::read_symlink("/proc/self/exe"), "batch", "--work", work.root(), "--step"};
}

std::vector<Stage> stages_of(const Plan& plan, const Request& request, const WorkFolder& work) {
  Stage index{"index"};
  Stage splice{"splice"};
  Stage replay{"replay"};
  for (std::size_t group = 0; group < plan.to_index.size(); ++group)
    index.jobs.push_back({IndexStep{group}, work.index_log(group)});
  for (const DayPlan& day : plan.days) {
    if (request.uses_tape() && !day.tasks.empty())
      splice.jobs.push_back({SpliceStep{day.date}, work.splice_log(day.date)});
    for (const Task& task : day.tasks) replay.jobs.push_back({task, work.log(task)});
  }
  std::vector<Stage> stages{std::move(index), std::move(splice), std::move(replay)};
  std::erase_if(stages, [](const Stage& stage) { return stage.jobs.empty(); });
  return stages;
}

}  // namespace tapewatch::batch
