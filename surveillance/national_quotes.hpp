#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/market/market_state.hpp"

// The national market as it was a moment ago, less the venues under self-help, and the quotes that made it.

namespace tapewatch {

/// The best protected quote on that side, and the newest of them if several tie. Null if there is none.
const VenueQuote* best_quote(std::span<const VenueQuote> quotes, Side side);

struct LegQuote {
  Instrument series;
  VenueQuote quote;
};

/// For each option leg, the quote that made the far side of the market for a trader on `side`.
std::vector<LegQuote> far_side_quotes(const MarketState& market, std::span<const Leg> legs, Side side,
                                      Timestamp time);

/// Calls `visit` with each leg's NBBO at `from`, after each change of an option leg up to `to`, and at `to`.
void each_national_market(const MarketState& market, std::span<const Leg> legs, Timestamp from, Timestamp to,
                          const std::function<void(std::span<const Bbo>)>& visit);

}  // namespace tapewatch
