#pragma once

#include <string>
#include <vector>

#include "db/read/auction_detail.hpp"

namespace tapewatch {

// Why an order or a response did not fill: who ranked ahead, or which price it never reached.

struct Shortfall {
  /// Zero, with no text, if it all filled.
  Quantity size = 0;
  /// A clause.
  std::string text;
  /// Of the allocations that it is told from.
  Basis basis = Basis::modelled;
};

/// `party` is one of `responses`, or the auctioned order in their form.
Shortfall why_unfilled(const StoredAuction& auction, const std::vector<StoredAllocation>& allocations,
                       const std::vector<StoredResponse>& responses, const StoredResponse& party);

class EntryCollector;

/// For each of the selection's orders that rested on a book and did not all fill. It reads all that traded in
/// the instrument meanwhile, so it is for a few orders.
void add_unfilled_orders(EntryCollector& entries);

}  // namespace tapewatch
