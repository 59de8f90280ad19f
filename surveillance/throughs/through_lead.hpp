#pragma once

#include <string>
#include <vector>

#include "surveillance/detector.hpp"
#include "surveillance/throughs/execution.hpp"

// What the two trade-through detectors share.

namespace tapewatch {

inline constexpr std::string_view iso_trade_through_name = "iso_trade_through";
inline constexpr std::string_view trade_through_name = "trade_through";

inline std::string_view through_detector_name(const Execution& execution) {
  return execution.is_iso() ? iso_trade_through_name : trade_through_name;
}

/// The order, or else the series, side and time of the case's first print.
std::string through_subject(const Execution& first);

/// Each venue's unswept quote once, with the first execution that passed it, best price first.
std::vector<std::pair<const Execution*, const PassedQuote*>> unswept_quotes(const UnsweptCase& unswept);

/// "10 XYZ230421C00050000 at 1.20", or "at up to 1.21" if the prices differ.
std::string executed_phrase(const UnsweptCase& unswept);

/// "CBOE's offer of 50 at 1.18 and 2 other venues' offers"
std::string passed_phrase(const UnsweptCase& unswept);

/// A lead that lacks only its summary, its rule and its base score.
Lead through_lead(const DetectorContext& context, const UnsweptCase& unswept);

}  // namespace tapewatch
