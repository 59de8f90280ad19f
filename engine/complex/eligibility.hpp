#pragma once

#include "engine/complex/strategy_book.hpp"

// Rule 518(d)(1): which orders start a Complex Auction, and at what price.

namespace tapewatch::matching {

struct Eligibility {
  bool eligible = false;
  Why why;
};

/// For a cAOA or cAOAO order as it arrives.
Eligibility eligibility_on_arrival(const VenueDay& day, const StrategyBook& book, const LiveOrder& order);

/// For the first order on its side of the book. `rule` names the percentage.
Eligibility eligibility_at_rest(const VenueDay& day, const StrategyBook& book, const LiveOrder& order,
                                int percent, std::string_view rule);

/// Rule 518(d)(2): its limit, or the far dcEBBO for a market order or a limit through it.
Price complex_auction_start_price(const StrategyBook& book, const LiveOrder& order);

}  // namespace tapewatch::matching
