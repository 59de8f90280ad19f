#pragma once

#include "db/tape/splice.hpp"
#include "replay/input_merge.hpp"

namespace tapewatch {

/// The options for a merge of these parts, whose inputs are then in the same order.
MergeOptions merge_of(const tape::Parts& parts, const MergeOptions& options);

/// Reads the parts together, with the decoders and the merge that read captures, and writes what that shows
/// to the draft. With `only`, no other date has a run. Throws Error as a merge does.
tape::SpliceContents splice_parts(const tape::Parts& parts, const MergeOptions& options,
                                  const Settings& settings, std::optional<Date> only, tape::TapeDraft& draft);

}  // namespace tapewatch
