#pragma once

#include <iosfwd>

#include "replay/replay.hpp"

namespace tapewatch {

/// What was read for one run, what was missing, and what came of it.
void print_replay_summary(std::ostream& out, const ReplayedDay& day, const ReplayOptions& options);

}  // namespace tapewatch
