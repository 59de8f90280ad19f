#pragma once

#include <optional>
#include <span>

#include "engine/market/market_state.hpp"
#include "engine/protections/price_limit.hpp"

// The least that a strategy may trade for. Legs may come in any order. When they are written
// reversed, the floor comes back as a ceiling, which restrains buyers.

namespace tapewatch {

/// Rule 518.01(g), for a married put or a buy-write: one contract against 100 shares.
std::optional<PriceLimit> parity_floor(std::span<const Leg> legs, Price variance);

/// Rule 518.05(b), for a calendar spread. The caller checks that the class is American.
std::optional<PriceLimit> calendar_floor(std::span<const Leg> legs, Price variance);

/// Whichever of the two applies, under the day's settings and series definitions.
std::optional<PriceLimit> strategy_floor(std::span<const Leg> legs, MarketState& market);

}  // namespace tapewatch
