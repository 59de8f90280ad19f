#pragma once

#include "replay/batch/survey.hpp"

namespace tapewatch::batch {

enum class DayState : std::uint8_t {
  /// A trading day with no files.
  no_captures,
  /// A weekday with no files, on which the exchanges are closed.
  holiday,
  /// Its stored run read files that are not among the inputs now, so a replay would lose data.
  held_back,
  to_replay,
  to_merge,
  stored
};

struct DayPlan {
  Date date;
  DayState state = DayState::no_captures;
  std::vector<SurveyedFile> files;
  /// Of its files and settings.
  std::string fingerprint;
  /// The shards that have no result for that fingerprint.
  std::vector<Task> tasks;
  /// The run that this work folder last stored for the date, if the database still has it.
  std::optional<std::int64_t> run_id;
  /// What that run read that is missing now.
  std::vector<std::string> lost_files;
};

struct Plan {
  /// In order: each date of the range that has files, and each weekday. An end that was left open is the
  /// first or last date found, and if both were, only dates with files are listed.
  std::vector<DayPlan> days;
  /// The files that are in no day's work, whatever the range.
  std::vector<SurveyedFile> left_out;
  /// Large files that begin shortly before the range, and whose ends have not been seen.
  std::vector<SurveyedFile> may_reach_range;

  /// The files of the days to replay that are not yet on the tape, in a group for each task. None without a
  /// tape.
  std::vector<std::vector<SurveyedFile>> to_index;

  void list_files_to_index(const Request& request, const WorkFolder& work);
  std::vector<Task> tasks() const;
  bool has(DayState state) const;
  bool has_work() const { return has(DayState::to_replay) || has(DayState::to_merge); }
};

/// Holds what is asked for against what the work folder and the database show as done. Writes nothing.
Plan make_plan(const Request& request, const Settings& settings, const std::vector<SurveyedFile>& files,
               const WorkFolder& work);

}  // namespace tapewatch::batch
