#pragma once

#include <vector>

#include "surveillance/alerts/evidence.hpp"
#include "surveillance/detector.hpp"
#include "surveillance/throughs/execution.hpp"

namespace tapewatch {

/// The window, the order, its executions, the quotes passed, the routes, the sweeps and each venue's quotes,
/// in that order.
std::vector<Evidence> through_evidence(const DetectorContext& context, const UnsweptCase& unswept,
                                       const Window& window);

}  // namespace tapewatch
