#pragma once

#include <vector>

#include "engine/reconcile/pending_fills.hpp"

namespace tapewatch::reconcile {

/// Builds the strategy's fills from the reports of its legs, oldest first. What it uses is taken off
/// each leg's `open`, and spent legs leave the list.
std::vector<ReportedFill> assemble_legs(const Order& order, std::vector<ReportedFill*>& legs);

}  // namespace tapewatch::reconcile
