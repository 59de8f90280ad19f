#pragma once

#include <optional>

#include "engine/market/market_state.hpp"
#include "engine/protections/price_limit.hpp"

// Rule 518.05(f), the price collar on complex orders.

namespace tapewatch {

struct CollarTerms {
  /// The MPC Setting.
  Price setting;
  /// The step between the strategy's net prices.
  Price price_step;
};

CollarTerms collar_terms(const Instrument& strategy, const MarketState& market);

/// The MPC: the far side of the cNBBO, and the setting beyond it. Absent if that side is.
std::optional<PriceLimit> market_collar(Side side, const PriceRange& national, CollarTerms terms);

/// The MPC after one more cLEP auction.
PriceLimit stepped_collar(Side side, Price previous, CollarTerms terms);

/// The TMPC, which lasts for one auction.
PriceLimit temporary_collar(Side side, Price auction_start_price, CollarTerms terms);

}  // namespace tapewatch
