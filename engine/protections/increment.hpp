#pragma once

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

}  // namespace tapewatch
