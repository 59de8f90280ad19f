#pragma once

#include "engine/exchange.hpp"
#include "replay/input_merge.hpp"

namespace tapewatch {

/// One instrument's market at one instant.
struct MarketSnapshot {
  struct LegMarket {
    Leg leg;
    std::vector<VenueQuote> quotes;
    Bbo national;
  };

  /// One for a series or a stock.
  std::vector<LegMarket> legs;
  /// The NBBO, or a strategy's cNBBO.
  PriceRange national;
  /// The home venue's orders and quotes, as the model has them.
  std::vector<Exchange::Resting> book;
};

/// Replays the inputs through `options.until`, and looks.
MarketSnapshot snapshot_market(const MergeOptions& options, const Settings& settings, Ledger& ledger,
                               const Instrument& instrument);

}  // namespace tapewatch
