#pragma once

#include <map>

#include "decoders/ledger.hpp"
#include "replay/batch/file_dates.hpp"
#include "replay/batch/request.hpp"

namespace tapewatch::batch {

struct SurveyedFile : FileDates {
  std::string path;
  /// Absolute, with links followed.
  std::string real_path;
  std::uint64_t bytes = 0;
  /// Changes when the file is moved, grows or is written to, or its clock is corrected.
  std::string fingerprint;
};

/// Dates the files of a batch. What it has learnt of a file holds until the file changes.
class Survey {
 public:
  Survey(WorkFolder work, Glance glance);

  /// Every file under the inputs as it is now, but for the batch's own. Throws Error for a path that is
  /// missing or is not a file or folder.
  std::vector<SurveyedFile> take(const Request& request, const Settings& settings);

  /// Keeps the last one taken for the next batch.
  void save() const;

 private:
  WorkFolder work_;
  Glance glance_;
  /// By fingerprint.
  std::map<std::string, FileDates> known_;
};

/// Tells later surveys the dates of the files that a task has read, by fingerprint.
void save_dates_found(const WorkFolder& work, Date date, const std::map<std::string, std::set<Date>>& dates);

}  // namespace tapewatch::batch
