#include "replay/batch/receipts.hpp"

#include <algorithm>

#include "model/error.hpp"
#include "model/version.hpp"
#include "replay/batch/state_file.hpp"

namespace tapewatch::batch {
namespace {

/// Shards of different versions cannot be merged. A day that is stored is not redone for an upgrade.
std::vector<Fields> shard_receipt(const std::string& day_fingerprint) {
  return {{day_fingerprint, std::string(version())}};
}

/// A database that was deleted and made again has the same ids, but not the same times.
std::string identity_of(const StoredRun& run) {
  return fingerprint_of({std::to_string(run.run_id), format_time(run.stored), run.label});
}

}  // namespace

void write_receipt(const WorkFolder& work, const Task& task, const std::string& day_fingerprint) {
  write_state(work.receipt(task), shard_receipt(day_fingerprint));
}

bool is_done(const WorkFolder& work, const Task& task, const std::string& day_fingerprint,
             const std::string& label) {
  try {
    return read_state(work.receipt(task), 1) == shard_receipt(day_fingerprint) &&
           holds_run(work.database(task), task.date, label, task.shard);
  } catch (const Error&) {
    return false;
  }
}

void write_receipt(const WorkFolder& work, const DayPlan& day, const StoredRun& run) {
  std::vector<Fields> lines{{day.fingerprint, identity_of(run)}};
  for (const SurveyedFile& file : day.files) lines.push_back({file.fingerprint, file.real_path});
  write_state(work.receipt(day.date), lines);
}

std::optional<DayReceipt> read_receipt(const WorkFolder& work, Date date,
                                       const std::vector<StoredRun>& runs) {
  const std::vector<Fields> lines = read_state(work.receipt(date), 2);
  if (lines.empty()) return std::nullopt;
  const auto run = std::ranges::find_if(runs, [&](const StoredRun& each) {
    return each.trading_date == date && identity_of(each) == lines[0][1];
  });
  if (run == runs.end()) return std::nullopt;
  DayReceipt receipt{lines[0][0], run->run_id};
  for (std::size_t i = 1; i < lines.size(); ++i) receipt.real_paths.push_back(lines[i][1]);
  return receipt;
}

}  // namespace tapewatch::batch
