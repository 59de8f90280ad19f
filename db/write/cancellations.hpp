#pragma once

#include "db/database.hpp"

namespace tapewatch {

/// Points each fill and print that was later cancelled or corrected at the message that did it, and takes its
/// size out of its auction. For a staging file, which has no indexes yet.
void link_cancellations(const Database& db);

}  // namespace tapewatch
