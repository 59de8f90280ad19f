#pragma once

#include <algorithm>
#include <span>

#include "engine/market/market_state.hpp"
#include "model/market_data.hpp"

namespace tapewatch {

/// Strategies, their legs and auction responses trade in pennies, whatever the series quotes in.
inline constexpr Price net_price_increment = 1_cents;

/// The step between a series' prices at `price`.
constexpr Price increment_at(Increment increment, Price price) {
  const bool low = price < 300_cents;
  if (increment == Increment::penny_then_nickel) return low ? 1_cents : 5_cents;
  if (increment == Increment::nickel_then_dime) return low ? 5_cents : 10_cents;
  return 1_cents;
}

constexpr bool is_multiple_of(Price price, Price step) { return round_down(price, step) == price; }

/// Down for a buy and up for a sell.
constexpr Price round_passively(Side side, Price price, Price step) {
  return side == Side::buy ? round_down(price, step) : round_up(price, step);
}

/// The step between a strategy's net prices: a penny, or for a stock-option order in time a hundredth of one.
inline Price net_price_step(std::span<const Leg> legs, const MarketState& market) {
  const bool is_fine =
      std::ranges::any_of(legs, &Leg::is_stock) &&
      market.settings().in_force(RuleSwitch::stock_option_four_decimals, market.trading_date());
  return is_fine ? Price::from_units(1) : net_price_increment;
}

}  // namespace tapewatch
