#pragma once

#include "replay/tape/tape.hpp"

namespace tapewatch {

/// Adds the inputs to the tape, and reads their parts back, so that the ledger has their accounts and
/// warnings. If the tape holds nothing else, that leaves its splice on it. An input that no replay could read
/// is taken off the tape again, and is the Error that is thrown.
std::vector<IndexedInput> add_to_tape(const MergeOptions& options, const std::string& folder,
                                      const Settings& settings, Ledger& ledger);

}  // namespace tapewatch
