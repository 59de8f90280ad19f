#pragma once

#include <vector>

#include "surveillance/alerts/evidence.hpp"
#include "surveillance/detector.hpp"
#include "surveillance/national_quotes.hpp"

// Quotes as evidence. Call these from a timer's task or from on_unswept() or on_auction(), while
// the window is still within the market's history.

namespace tapewatch {

/// How many of a venue's quotes are kept on each side of the window's moment.
inline constexpr std::size_t quotes_of_a_party = 12;
inline constexpr std::size_t quotes_of_a_bystander = 4;

/// The venue's quotes that stood during the window, oldest first: the `each_side` nearest before and
/// after its moment, and the last. An "omitted" row marks each place where others were left out.
std::vector<Evidence> venue_quote_evidence(const DetectorContext& context, SeriesId series, Venue venue,
                                           const Window& window, std::size_t each_side);

/// The same for every venue in every leg, as bystanders.
std::vector<Evidence> market_evidence(const DetectorContext& context, const Instrument& instrument,
                                      const Window& window);

/// Why a quote that stood at `time` may not have been the market's. Empty if nothing is known against it yet.
std::string quote_doubt(const MarketState& market, SeriesId series, const VenueQuote& quote, Timestamp time);

/// Makes the lead, by its last exposure, no surer than this quote.
void rest_on_quote(Lead& lead, const MarketState& market, const LegQuote& leg, Timestamp time);

/// The channels on which the instrument's legs are quoted.
Exposure market_exposure(const MarketState& market, const Instrument& instrument, const Window& window);

}  // namespace tapewatch
