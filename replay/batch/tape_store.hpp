#pragma once

#include "replay/batch/survey.hpp"
#include "replay/tape/indexer.hpp"

namespace tapewatch::batch {

/// A batch's tape, and which files are on it. Those receipts are hidden in the tape's own folder, so that any
/// batch that is given the tape can trust them.
class TapeStore {
 public:
  TapeStore(const Request& request, const WorkFolder& work)
      : folder_(request.tape ? WorkFolder::Path(*request.tape) : work.tape()) {}

  const WorkFolder::Path& folder() const { return folder_; }

  /// The parts of the file that has this fingerprint. Nothing unless they are all there.
  std::optional<std::vector<std::string>> parts_of(const std::string& fingerprint) const;
  void write_receipt(const std::string& fingerprint, const std::vector<IndexedInput>& inputs) const;

  /// Removes the parts of all other files, and the splices that need them.
  void keep_only(const std::vector<SurveyedFile>& files) const;

 private:
  WorkFolder::Path receipts() const { return folder_ / ".indexed"; }

  WorkFolder::Path folder_;
};

}  // namespace tapewatch::batch
