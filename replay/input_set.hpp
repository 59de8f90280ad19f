#pragma once

#include <deque>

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

/// Tells what each input is from its content and enters it in the ledger. Text inputs are read into
/// `text`; captures are left for the merge. Throws Error for a named file of no known kind.
InputSet open_inputs(const std::vector<std::string>& arguments, const InputSettings& settings,
                     TextInputs& text, PacketHandlers handlers);

/// Throws Error, saying what the inputs held instead, if no message of any feed was read.
void require_something_recognised(const Ledger& ledger);

}  // namespace tapewatch
