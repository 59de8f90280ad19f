#pragma once

#include <vector>

#include "engine/complex/strategy_book.hpp"

namespace tapewatch::matching {

/// The furthest that any order on that side of a strategy's auction may go. Absent if there is none.
std::optional<Price> best_reach(const StrategyBook& book, Side side);

/// The responses, unrelated orders and resting orders on one side of a strategy's auction that can
/// trade at `price`. Each claim's price is its order's reach, held inside `allowed`.
std::vector<Claim> auction_interest(const StrategyBook& book, Side side, Price price,
                                    const PriceRange& allowed);

/// Rule 515A.12(c): a cPRIME allocates as a PRIME does.
void execute_cprime(StrategyBook& book, RunningAuction& auction);

}  // namespace tapewatch::matching
