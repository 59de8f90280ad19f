#pragma once

#include <span>
#include <vector>

#include "engine/market/market_state.hpp"
#include "surveillance/throughs/open_routes.hpp"
#include "surveillance/throughs/sent_isos.hpp"
#include "surveillance/throughs/sweep_prints.hpp"

namespace tapewatch {

// The excuses for a trade-through.

/// The order in which they are tried. A later one excuses less.
inline constexpr std::array dispositions_in_order{
    Disposition::self_help, Disposition::crossed, Disposition::flicker,    Disposition::routed,
    Disposition::swept,     Disposition::faded,   Disposition::late_sweep, Disposition::unswept};

/// Whether the best bid is above the best offer, leaving out venues under self-help.
bool is_crossed_market(std::span<const VenueQuote> quotes, Timestamp time, const Settings& settings);

/// The protected quotes that the execution passed over, each with any excuse that the past gives:
/// self-help, a crossed market or a flickering quote.
std::vector<PassedQuote> find_passed_quotes(const Execution& execution, const MarketState& market,
                                            const SentIsos& sent, const OpenRoutes& open_routes);

/// Adds what only the time around it can show: whether each quote was routed to, swept or faded.
void judge_aftermath(Execution& execution, const MarketState& market, const SweepPrints& printed,
                     const SentIsos& sent);

}  // namespace tapewatch
