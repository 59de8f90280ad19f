#pragma once

#include <optional>

#include "engine/complex/strategy_book.hpp"

// What a complex order or cross must pass to be accepted.

namespace tapewatch::matching {

/// The citation for a complex customer cross or QCC.
std::string_view complex_cross_rule(CrossMechanism mechanism);

/// Why these legs, in canonical order, are not a strategy at all.
std::optional<Ruling> shape_refusal(std::span<const Leg> legs);
std::optional<Ruling> underlying_refusal(std::span<const Leg> legs, MarketState& market);

std::optional<Ruling> complex_order_refusal(VenueDay& day, const StrategyBook& book, const LiveOrder& order);

/// For a cPRIME, a customer cross or a QCC. It includes complex_order_refusal().
std::optional<Ruling> complex_cross_refusal(VenueDay& day, const StrategyBook& book, const LiveOrder& agency,
                                            const LiveOrder& contra);

}  // namespace tapewatch::matching
