#pragma once

#include "engine/market/market_state.hpp"
#include "surveillance/throughs/iso_tape.hpp"

// The excuses for a trade-through, in the order in which they are tried.

namespace tapewatch {

/// The protected quotes that the execution passed over, each with any excuse that the past gives:
/// self-help, a crossed market or a flickering quote.
std::vector<PassedQuote> find_passed_quotes(const Execution& execution, const MarketState& market);

/// The ISO prints that count toward sweeping this quote.
std::vector<SweepPrint> find_sweeps(const Execution& execution, const PassedQuote& passed,
                                    const IsoTape& tape, const IsoSettings& settings);

/// Adds what only the sweep window can show: the size swept, and whether each quote was swept or faded.
void judge_aftermath(Execution& execution, const MarketState& market, const IsoTape& tape);

}  // namespace tapewatch
