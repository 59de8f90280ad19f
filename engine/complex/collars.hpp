#pragma once

#include "engine/complex/strategy_book.hpp"

// Rule 518.05(f): giving an order its collars. Each is worked out, and reported, in the order's own sign.

namespace tapewatch::matching {

/// The MPC that the order would get now. Absent outside free trading.
std::optional<PriceLimit> collar_on_offer(const VenueDay& day, const StrategyBook& book,
                                          const LiveOrder& order);

void assign_collar(VenueDay& day, const StrategyBook& book, LiveOrder& order);
void assign_temporary_collar(VenueDay& day, LiveOrder& order, Price auction_start_price);
void step_collar(VenueDay& day, LiveOrder& order);
/// `announced` is in the sign of the book.
void adopt_collar(VenueDay& day, LiveOrder& order, Price announced);
/// For an order that has taken the place of another, with its collars.
void report_kept_collars(VenueDay& day, const LiveOrder& successor);

/// The strategy's parity or calendar floor, if it has one, as the order writes the strategy.
std::optional<PriceLimit> own_floor(VenueDay& day, const StrategyBook& book, const LiveOrder& order);

/// Cancels a remainder that may not go on to a cLEP auction, because of `cause`.
void cancel_at_collar(OpenOrders& open_orders, LiveOrder& order, std::string_view cause);

}  // namespace tapewatch::matching
