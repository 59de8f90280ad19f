#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/order_flow.hpp"

namespace tapewatch::text {

// A cross's allocations in one cell: "60 firm BD1; 40 market_maker MM7". In a member's name, %3B stands for a
// semicolon and %25 for a percent sign.

/// Throws Malformed.
std::vector<CrossAllocation> read_allocations(std::string_view cell);
std::string allocations_text(const std::vector<CrossAllocation>& allocations);

}  // namespace tapewatch::text
