#pragma once

#include <optional>
#include <vector>

#include "engine/outcomes.hpp"
#include "surveillance/national_quotes.hpp"

namespace tapewatch {

/// Why the Order Monitor had to reject an order, whichever market near its receipt the exchange saw.
struct MonitorVerdict {
  /// Under the most lenient of those markets.
  Why why;
  /// How far a limit order's price lay through the far side of that market.
  Price excess;
  std::vector<LegQuote> quotes;
  /// A cause of low confidence.
  std::string doubt;
};

/// Absent if at some moment within `input.link_ms` of its receipt the order could pass. Call it as
/// soon as that time is over.
std::optional<MonitorVerdict> monitor_verdict(const Ticket& ticket, const MarketState& market);

}  // namespace tapewatch
