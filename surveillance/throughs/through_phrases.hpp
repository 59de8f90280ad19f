#pragma once

#include <string>

#include "surveillance/throughs/execution.hpp"

namespace tapewatch {

// The parts of a trade-through's summary.

/// "10 XYZ230421C00050000 at 1.20", or "at up to 1.21" if the prices differ, of the executions of one form.
/// Empty if there are none.
std::string executed_phrase(const UnsweptCase& unswept, ExecutionForm form);

/// "CBOE's offer of 50 at 1.18 (5.000 s old)"
std::string quote_phrase(const Execution& execution, const PassedQuote& passed);

/// The best of the quotes passed, how many others there were, and what is known to have become of it.
std::string passed_phrase(const UnsweptCase& unswept);

}  // namespace tapewatch
