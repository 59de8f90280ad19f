#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "surveillance/coverage.hpp"
#include "surveillance/detector.hpp"
#include "surveillance/throughs/execution.hpp"

namespace tapewatch {

// What the two trade-through detectors share.

inline constexpr std::string_view iso_trade_through_name = "iso_trade_through";
inline constexpr std::string_view trade_through_name = "trade_through";

inline std::string_view through_detector_name(const Execution& execution) {
  return execution.is_iso() ? iso_trade_through_name : trade_through_name;
}

/// Whether the venue is one of MIAX's, whose ISO auctions run for `rules.prime_ms`.
constexpr bool runs_prime(Venue venue) { return is_one_of(static_cast<char>(venue), "DMPS"); }

/// What inputs lack in which no print could be held against another venue's quote.
std::string lacks_for_prints(const Coverage& inputs);

/// The order, or else the series, side and time of the case's first print.
std::string through_subject(const UnsweptCase& unswept, const Settings& settings);

/// Each venue's quote of the case's disposition once, with the first execution that passed it, best price
/// first.
std::vector<std::pair<const Execution*, const PassedQuote*>> unswept_quotes(const UnsweptCase& unswept);

/// A lead that lacks only its summary, its rule and its base score.
Lead through_lead(const DetectorContext& context, const UnsweptCase& unswept);

}  // namespace tapewatch
