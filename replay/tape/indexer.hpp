#pragma once

#include "db/tape/part.hpp"
#include "decoders/input/input_list.hpp"
#include "replay/input_merge.hpp"
#include "replay/tape/tape_folder.hpp"

namespace tapewatch {

struct IndexedInput {
  /// As it was given this time.
  std::string path;
  std::shared_ptr<const tape::Part> part;
  /// False if the tape had it already.
  bool is_new = true;
};

/// Gives each input among the files a part, one after another. Each is read once, and nothing else is read.
/// Throws Error as a merge does for a named file of no known kind. The parts made before that remain.
std::vector<IndexedInput> index_files(const std::vector<ListedInput>& files, const TapeFolder& folder,
                                      const MergeOptions& options, const InputSettings& settings,
                                      const Ledger& ledger,
                                      std::size_t slice_messages = tape::max_slice_messages);

/// Throws UsageError unless the part was indexed with the filter of these settings.
void require_same_filter(const tape::Part& part, const InputSettings& settings);

}  // namespace tapewatch
