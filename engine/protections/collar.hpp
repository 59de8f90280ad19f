#pragma once

#include <optional>

#include "engine/protections/price_limit.hpp"

// Rule 518.05(f), the price collar on complex orders. `setting` is the MPC Setting.

namespace tapewatch {

/// The MPC: the far side of the cNBBO, and the setting beyond it. Absent if that side is.
std::optional<PriceLimit> market_collar(Side side, const PriceRange& national, Price setting);

/// The MPC after one more cLEP auction.
PriceLimit stepped_collar(Side side, Price previous, Price setting);

/// The TMPC, which lasts for one auction.
PriceLimit temporary_collar(Side side, Price auction_start_price, Price setting);

}  // namespace tapewatch
