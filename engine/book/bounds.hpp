#pragma once

#include <optional>

#include "model/side.hpp"

namespace tapewatch::matching {

/// How far one side may go. Absent: to any price.
using Bound = std::optional<Price>;

constexpr bool within(Side side, Price price, Bound bound) { return !bound || !beyond(side, price, *bound); }

constexpr Bound tighter(Side side, Bound a, Bound b) {
  if (!a || !b) return a ? a : b;
  return less_aggressive(side, *a, *b);
}

/// Whether `a` goes further than `b`.
constexpr bool outbids(Side side, Bound a, Bound b) { return b && (!a || beyond(side, *a, *b)); }

/// Whether the price is at or inside both sides of the range.
constexpr bool contains(const PriceRange& range, Price price) {
  return within(Side::buy, price, range.ask) && within(Side::sell, price, range.bid);
}

constexpr Bound price_of(const std::optional<Level>& level) {
  return level ? Bound(level->price) : std::nullopt;
}
constexpr PriceRange prices_of(const Bbo& market) { return {price_of(market.bid), price_of(market.ask)}; }

/// The better of two bids or of two offers, with their sizes added if the prices are equal.
constexpr std::optional<Level> best_of(Side side, const std::optional<Level>& a,
                                       const std::optional<Level>& b) {
  if (!a || !b) return a ? a : b;
  if (a->price != b->price) return beyond(side, a->price, b->price) ? a : b;
  return Level{a->price, a->size + b->size, a->customer_size + b->customer_size};
}

/// A key under which the best bid, or the best offer, sorts first.
constexpr Price best_first(Side side, Price price) { return side == Side::buy ? -price : price; }

}  // namespace tapewatch::matching
