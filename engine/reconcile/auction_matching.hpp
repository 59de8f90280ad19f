#pragma once

#include "engine/reconcile/context.hpp"
#include "engine/reconcile/linked_auction.hpp"

// How accounts of auctions in one instrument are recognised as belonging together.

namespace tapewatch::reconcile {

/// The same mechanism, as a notice would name it, the same side, and no other member.
bool are_of_a_kind(const Auction& a, const Auction& b);

/// How many of start price and size agree.
int terms_in_common(const Auction& a, const Auction& b);

/// Whether `next` is the step after `record` in one order's cLEP.
bool is_rung_before(const LinkedAuction& linked, const Auction& next, const Context& context);

/// Whether an order of the right side and size could have started this auction.
bool could_start(const Ticket& ticket, const Auction& announced);

}  // namespace tapewatch::reconcile
