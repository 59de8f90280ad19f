#pragma once

#include "decoders/ledger.hpp"
#include "model/settings.hpp"

// What shows only once the inputs have been read to their ends.

namespace tapewatch {

/// Warns of each input that was mostly skipped, and of each capture whose clock is off.
void review_inputs(const Ledger& ledger, const InputSettings& settings);

/// Throws Error, saying what the inputs held instead, if no message of any feed was read.
void require_something_recognised(const Ledger& ledger);

}  // namespace tapewatch
