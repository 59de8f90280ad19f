#pragma once

#include <functional>
#include <span>

#include "model/instrument.hpp"
#include "model/time.hpp"

namespace tapewatch {

/// What a leg at this price adds to a strategy's net price. 100 shares weigh as one contract.
constexpr Price leg_value(Side side, Quantity ratio, bool is_stock, Price price) {
  const Price value = is_stock ? price * ratio / shares_per_contract : price * ratio;
  return side == Side::buy ? value : -value;
}

/// A strategy's net bid and offer from its legs' markets, which `leg_market` gives by position.
/// An option's missing bid counts as zero. A side that needs any other missing price is absent.
PriceRange net_market(std::span<const Leg> legs, const std::function<Bbo(std::size_t)>& leg_market);

class MarketState;

/// The NBBO or cNBBO of published quotes, as the home venue would have it at `time`.
PriceRange published_market(const Instrument& instrument, const MarketState& market, Timestamp time);

}  // namespace tapewatch
