#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "model/names.hpp"
#include "model/price.hpp"

namespace tapewatch {

/// Also a side of the market: buy is the bid, sell the offer.
enum class Side : std::uint8_t { buy, sell };
constexpr auto names_of(Side /*unused*/) { return names("buy", "sell"); }

inline constexpr std::array<Side, 2> both_sides{Side::buy, Side::sell};

constexpr Side opposite(Side side) { return side == Side::buy ? Side::sell : Side::buy; }

/// Whether `price` is more aggressive than `other`: higher for a buy, lower for a sell.
constexpr bool beyond(Side side, Price price, Price other) {
  return side == Side::buy ? price > other : price < other;
}

/// `price` made more aggressive by `amount`.
constexpr Price advance(Side side, Price price, Price amount) {
  return side == Side::buy ? price + amount : price - amount;
}

constexpr Price more_aggressive(Side side, Price a, Price b) { return beyond(side, a, b) ? a : b; }
constexpr Price less_aggressive(Side side, Price a, Price b) { return beyond(side, a, b) ? b : a; }

/// One value for each side of the market.
template <typename T>
struct BySide {
  T bid{};
  T ask{};

  constexpr T& operator[](Side side) { return side == Side::buy ? bid : ask; }
  constexpr const T& operator[](Side side) const { return side == Side::buy ? bid : ask; }
  bool operator==(const BySide&) const = default;
};

/// A bid or an offer.
struct Level {
  Price price;
  Quantity size = 0;
  /// The part of `size` known to be Priority Customers'.
  Quantity customer_size = 0;

  bool operator==(const Level&) const = default;
};

/// A best bid and offer, either of which may be missing.
using Bbo = BySide<std::optional<Level>>;

/// The same without sizes, as for a strategy's net market.
using PriceRange = BySide<std::optional<Price>>;

/// A strategy's net market with every leg on the other side.
constexpr PriceRange for_reversed_legs(const PriceRange& range) {
  const auto negated = [](std::optional<Price> price) { return price ? std::optional(-*price) : price; };
  return {negated(range.ask), negated(range.bid)};
}

}  // namespace tapewatch
