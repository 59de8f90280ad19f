#pragma once

#include "decoders/ledger.hpp"
#include "model/error.hpp"
#include "model/settings.hpp"

// What shows only once the inputs have been read to their ends.

namespace tapewatch {

/// Warns of each input that was mostly skipped, and of each capture whose clock is off.
void review_inputs(const Ledger& ledger, const InputSettings& settings);

class NothingRecognised : public Error {
 public:
  using Error::Error;
};

/// Throws NothingRecognised, saying what the inputs held instead, if no message of any feed was read.
void require_something_recognised(const Ledger& ledger);

}  // namespace tapewatch
