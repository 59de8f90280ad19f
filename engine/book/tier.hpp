#pragma once

#include <cstdint>

#include "model/names.hpp"

namespace tapewatch::matching {

/// The order of priority at one price. Each book and auction uses some of the tiers, and all of
/// them use this order. Priority Customers go by time, and every other tier is shared pro rata.
enum class Tier : std::uint8_t {
  earlier_legs,
  priority_customer,
  initiator,
  unchanged_quote,
  unchanged,
  swept_maker,
  start_price_maker,
  priority_quote,
  maker,
  professional,
  later_legs,
  initiator_balance
};
constexpr auto names_of(Tier /*unused*/) {
  return names("earlier_legs", "priority_customer", "initiator", "unchanged_quote", "unchanged",
               "swept_maker", "start_price_maker", "priority_quote", "maker", "professional", "later_legs",
               "initiator_balance");
}

template <typename T>
struct ByTier {
  std::array<T, names_of(Tier{}).size()> values{};

  T& operator[](Tier tier) { return values[static_cast<std::size_t>(tier)]; }
  const T& operator[](Tier tier) const { return values[static_cast<std::size_t>(tier)]; }
};

}  // namespace tapewatch::matching
