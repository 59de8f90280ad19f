#pragma once

#include "surveillance/auctions/whole_auction.hpp"

namespace tapewatch {

/// Sets the step's `supply` and `supply_doubt` from its auction. The reports say who supplied it where they
/// can. The model's account counts only as far as the record's prices and sizes allow it.
void find_supply(AuctionStep& step);

inline bool is_customers(const Order& order) {
  return order.origin == Origin::priority_customer || order.origin == Origin::customer;
}

inline Timestamp resting_since(const Ticket& ticket) { return ticket.shown_since.value_or(ticket.received); }

/// Whether an order had been resting since well before the auction, and so did not answer it. A maker's
/// standing quote is renewed all the time, so it answers only by changing while the auction runs.
bool had_rested(const Ticket& ticket, const WholeAuction& whole, const CloseSettings& settings);

}  // namespace tapewatch
