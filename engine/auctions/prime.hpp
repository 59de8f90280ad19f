#pragma once

#include <vector>

#include "engine/auctions/running_auction.hpp"
#include "engine/matcher/open_orders.hpp"

// Rule 515A(a)(2)(iii): the end of a PRIME, an ISO PRIME or a cPRIME.

namespace tapewatch::matching {

/// The two halves of the cross. The contra's limit is the stop price, or how far it auto-matches.
struct PrimePair {
  LiveOrder* agency = nullptr;
  /// The contra order, or its parts, which share one limit. Empty if it cannot trade.
  OrderList contras;
};

PrimePair prime_pair(const OpenOrders& open_orders);

/// The agency order's fills, best price first. `interest` is what others offer it, each claim at
/// its own price and in its own tier; any that is priced beyond the stop is ignored.
std::vector<Claim> allocate_prime(const RunningAuction& auction, const PrimePair& pair,
                                  std::vector<Claim> interest);

void execute_prime(OpenOrders& open_orders, RunningAuction& auction, LiveOrder& agency,
                   const std::vector<Claim>& grants);

}  // namespace tapewatch::matching
