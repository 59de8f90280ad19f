#include "engine/complex/stock_leg.hpp"

#include <algorithm>

#include "engine/market/net_market.hpp"

namespace tapewatch::matching {

void StockLeg::set_stock_range(Price bid, Price ask, const UnderlyingState& state) {
  lowest = std::max(bid, state.band_low.value_or(bid));
  highest = std::min(ask, state.band_high.value_or(ask));
  lowest_short = state.short_sale_restricted ? std::max(lowest, bid + Price::from_units(1)) : lowest;
}

/// What the stock adds to the net price. The bid is above the offer if it cannot be priced at all.
BySide<Price> StockLeg::stock_value(StockSeller seller) const {
  const Price least = seller == StockSeller::short_seller ? lowest_short : lowest;
  BySide<Price> value;
  value[side] = leg_value(side, shares, true, least);
  value[opposite(side)] = leg_value(side, shares, true, highest);
  return value;
}

PriceRange StockLeg::net_range(StockSeller seller) const {
  const BySide<Price> stock = stock_value(seller);
  PriceRange net;
  for (const Side end : both_sides) {
    if (options[end]) net[end] = *options[end] + stock[end];
  }
  return net;
}

std::optional<LegPrices> StockLeg::split(Price net, StockSeller seller) const {
  const BySide<Price> stock = stock_value(seller);
  const Price least = round_up(*tighter(Side::sell, net - stock.ask, options.bid), options_step);
  const Price most = round_down(*tighter(Side::buy, net - stock.bid, options.ask), options_step);
  if (least > most) return std::nullopt;
  const Price middle = round_down((least + most) / 2, options_step);
  return LegPrices{middle, abs(net - middle) * shares_per_contract / shares};
}

}  // namespace tapewatch::matching
