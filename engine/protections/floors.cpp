#include "engine/protections/floors.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace tapewatch {
namespace {

/// `long_leg` is the side, as written, of the leg that a buyer of the protected strategy buys.
PriceLimit floor_under(CollarKind kind, std::string_view rule, Side long_leg, std::string_view value_name,
                       Price value, Price variance) {
  const bool is_floor = long_leg == Side::buy;
  const Side restrains = opposite(long_leg);
  const Price reference = is_floor ? value : -value;
  const Price price = advance(restrains, reference, variance);
  return {kind, restrains, price, reference,
          Why{rule, fmt::format("{} {} {} = {}{} {} {}", name(kind), is_floor ? "floor" : "ceiling",
                                to_string(price), value_name, to_string(reference), is_floor ? '-' : '+',
                                to_string(variance))}};
}

}  // namespace

std::optional<PriceLimit> parity_floor(std::span<const Leg> legs, Price variance) {
  if (legs.size() != 2) return std::nullopt;
  const Leg& stock = legs[legs[0].is_stock() ? 0 : 1];
  const Leg& option = legs[legs[0].is_stock() ? 1 : 0];
  const auto* symbol = std::get_if<OptionSymbol>(&option.security);
  if (symbol == nullptr || option.ratio != 1 || !stock.is_stock() || stock.ratio != shares_per_contract) {
    return std::nullopt;
  }
  const bool is_put = symbol->right() == Right::put;
  if ((stock.side == option.side) != is_put) return std::nullopt;
  return floor_under(CollarKind::parity, "518.01(g)", option.side, "strike ",
                     is_put ? symbol->strike() : -symbol->strike(), variance);
}

std::optional<PriceLimit> calendar_floor(std::span<const Leg> legs, Price variance) {
  if (legs.size() != 2 || legs[0].side == legs[1].side || legs[0].ratio != 1 || legs[1].ratio != 1) {
    return std::nullopt;
  }
  const auto* first = std::get_if<OptionSymbol>(&legs[0].security);
  const auto* second = std::get_if<OptionSymbol>(&legs[1].security);
  if (first == nullptr || second == nullptr || *first == *second ||
      first->root_bits() != second->root_bits() ||
      first->strike_and_right_bits() != second->strike_and_right_bits()) {
    return std::nullopt;
  }
  const Leg& later = legs[first->expiry() > second->expiry() ? 0 : 1];
  return floor_under(CollarKind::calendar, "518.05(b)", later.side, "", Price{}, variance);
}

std::optional<PriceLimit> strategy_floor(std::span<const Leg> legs, MarketState& market) {
  const RuleSettings& rules = market.settings().rules;
  std::optional<PriceLimit> calendar = calendar_floor(legs, rules.calendar_variance);
  if (!calendar) return parity_floor(legs, rules.parity_variance);
  const bool american = std::all_of(legs.begin(), legs.end(), [&](const Leg& leg) {
    return market.series(market.id_of(leg.security)).style == ExerciseStyle::american;
  });
  return american ? calendar : std::nullopt;
}

}  // namespace tapewatch
