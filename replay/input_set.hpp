#pragma once

#include <deque>

#include "decoders/input/input_list.hpp"
#include "decoders/text/text_inputs.hpp"
#include "replay/capture_source.hpp"

namespace tapewatch {

struct InputSet {
  std::deque<CaptureSource> captures;
  /// Zero for a pipe.
  std::uint64_t capture_bytes = 0;
  /// By InputId.
  std::vector<Duration> clock_offsets;
};

/// The correction that `input.clock_offsets` makes to this file.
Duration clock_offset_of(const std::string& path, const InputSettings& settings);

void warn_of_unused_offsets(const std::vector<ListedInput>& inputs, const InputSettings& settings,
                            const Ledger& ledger);

/// Tells what each input is from its content and enters it in the ledger. Text inputs are read into
/// `text`; captures are left for the merge. Throws Error for a named file of no known kind.
InputSet open_inputs(const std::vector<std::string>& arguments, const InputSettings& settings,
                     TextInputs& text, PacketHandlers handlers, unsigned spare_threads);

/// Throws Error, saying what the inputs held instead, if no message of any feed was read.
void require_something_recognised(const Ledger& ledger);

}  // namespace tapewatch
