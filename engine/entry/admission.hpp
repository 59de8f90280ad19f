#pragma once

#include <optional>

#include "engine/entry/matchers.hpp"
#include "engine/entry/order_index.hpp"

// The checks that every order meets, before those of its own matcher.

namespace tapewatch::matching {

/// The order as its matcher would hold it, not yet given a place in time.
LiveOrder live_order(TicketRef ticket, const Listing& listing);

Ruling price_out_of_range(Price price, Price least);
inline std::optional<Ruling> option_price_refusal(Price price, Price least) {
  if (price >= least && price <= Quote::max_option_price) return std::nullopt;
  return price_out_of_range(price, least);
}

/// Its id, size, price and hour, with no regard to the market.
std::optional<Ruling> terms_refusal(const VenueDay& day, const OrderIndex& index, const LiveOrder& order);
/// These add the matcher's own checks.
std::optional<Ruling> order_refusal(const VenueDay& day, const OrderIndex& index, const LiveOrder& order);
std::optional<Ruling> cross_refusal(const VenueDay& day, const OrderIndex& index, const LiveOrder& agency,
                                    const LiveOrder& contra);

}  // namespace tapewatch::matching
