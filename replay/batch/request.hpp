#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/published_run.hpp"
#include "db/stored_run.hpp"
#include "replay/batch/work_folder.hpp"

namespace tapewatch::batch {

/// What a batch was asked for. Its paths are as the user wrote them.
struct Request {
  std::vector<std::string> inputs;
  std::optional<Date> from;
  std::optional<Date> to;
  int shards = 1;
  std::string database;
  std::string label{main_label};
  std::optional<std::string> config;
  std::vector<std::string> overrides;
  /// What becomes of runs that the batch did not store, or that read files it no longer has.
  EarlierRuns other_runs = EarlierRuns::keep;

  /// Where to keep the tape. Without it, a batch of several shards has one only while it needs it.
  std::optional<std::string> tape;

  bool uses_tape() const { return shards > 1 || tape; }
  bool covers(Date date) const { return from.value_or(date) <= date && date <= to.value_or(date); }
  bool operator==(const Request&) const = default;
};

/// Beside the database, and apart for each label.
WorkFolder default_work_folder(const Request& request);

/// Leaves the request, and the current folder, for the batch's jobs.
void save_request(const Request& request, const WorkFolder& work);

/// Reads it back, and moves to that folder so that its paths mean the same.
Request resume_request(const WorkFolder& work);

}  // namespace tapewatch::batch
