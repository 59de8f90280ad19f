#pragma once

#include "samples/simulator/script/stage.hpp"

// The parts of a day's script. Each is in the file of its name, and only books what is to happen.
//
// An episode is innocent or an abuse by what its author meant, against the default thresholds. Its
// times stay some milliseconds clear of them, so that a millisecond of jitter does not change the truth.

namespace tapewatch::sim {

/// Opening quotes, and uncoordinated flow in whichever pits are free. None of it is an abuse.
void stage_ordinary_flow(Stage& stage);
void stage_trade_throughs(Stage& stage);
/// Spells in which a series moves, calmly or fast, and members' routers send ISOs into it.
void stage_moving_markets(Stage& stage);
void stage_price_protections(Stage& stage);
void stage_closing_crosses(Stage& stage);
void stage_closing_patterns(Stage& stage);
void stage_closing_marks(Stage& stage);
/// Stock-option orders that meet on the book. They draw on `random`, and leave the rest of the day as it was.
void stage_stock_options(Stage& stage, const std::vector<MarriedPut>& married_puts, Random& random);

}  // namespace tapewatch::sim
