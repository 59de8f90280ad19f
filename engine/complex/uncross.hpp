#pragma once

#include "engine/complex/strategy_book.hpp"

namespace tapewatch::matching {

/// Each side of the icEBBO, with the size that can be legged into there.
Bbo leg_interest(const StrategyLegs& legs);

/// Ends a Complex Auction or a cLEP auction: everything that can trade does, at one price.
/// `legs_at_start` is leg_interest() as the auction began.
void uncross(StrategyBook& book, RunningAuction& auction, const Bbo& legs_at_start);

}  // namespace tapewatch::matching
