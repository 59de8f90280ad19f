#pragma once

#include "replay/batch/plan.hpp"

// The proof that a shard or a day is done. Each counts only beside the run that it speaks of.

namespace tapewatch::batch {

void write_receipt(const WorkFolder& work, const Task& task, const std::string& day_fingerprint);
bool is_done(const WorkFolder& work, const Task& task, const std::string& day_fingerprint,
             const std::string& label);

struct DayReceipt {
  std::string fingerprint;
  std::int64_t run_id = 0;
  std::vector<std::string> real_paths;
};

void write_receipt(const WorkFolder& work, const DayPlan& day, const StoredRun& run);
/// Nothing unless its run is among `runs`.
std::optional<DayReceipt> read_receipt(const WorkFolder& work, Date date, const std::vector<StoredRun>& runs);

}  // namespace tapewatch::batch
