#pragma once

#include <optional>

#include "engine/book/bounds.hpp"
#include "engine/market/series.hpp"

// Rule 518.01: splitting a stock-option order's net price between its stock and its options.

namespace tapewatch::matching {

/// Whether the stock's seller is bound by the short sale price test, should it be in effect.
enum class StockSeller : std::uint8_t { unrestricted, short_seller };

struct LegPrices {
  /// The option legs' net price.
  Price options;
  Price stock;
};

struct StockLeg {
  /// The stock leg as the strategy is written.
  Side side = Side::buy;
  Quantity shares = 0;
  /// Assumed: the stock is priced inside its NBBO. Rule 518.01(f): and inside the LULD bands.
  Price lowest;
  Price highest;
  /// Rule 518.01(b): under a restriction, a short sale must be above the bid.
  Price lowest_short;
  /// Rule 518.01(c): the option legs' net range, and the step that pennies in the legs make in it.
  PriceRange options;
  Price options_step;

  void set_stock_range(Price bid, Price ask, const UnderlyingState& state);

  /// The net prices that the legs can add up to.
  PriceRange net_range(StockSeller seller) const;
  /// Absent if the net price cannot be split.
  std::optional<LegPrices> split(Price net, StockSeller seller) const;

  bool operator==(const StockLeg&) const = default;

 private:
  BySide<Price> stock_value(StockSeller seller) const;
};

}  // namespace tapewatch::matching
