#pragma once

#include "db/read/alert_detail.hpp"

// An alert's evidence, arranged as the quote chart shows it.

namespace tapewatch::viewer {

/// What one venue showed for a stretch of time.
struct QuoteSpan {
  Timestamp from;
  Timestamp to;
  /// Absent where the evidence left its quotes out.
  std::optional<Bbo> quote;
};

/// In the order that they are drawn.
enum class LaneRole : std::uint8_t { traded_through, executed, bystander };

struct QuoteLane {
  Venue venue{};
  LaneRole role = LaneRole::bystander;
  std::vector<QuoteSpan> spans;
  /// Its executions and sweeps in the window.
  std::vector<StoredEvidence> prints;
};

struct SeriesLanes {
  std::string instrument;
  Timestamp from;
  Timestamp to;
  /// What the quotes are held against. Absent for the leg of a strategy.
  std::optional<Price> price;
  std::vector<QuoteLane> lanes;
};

/// One for each series that has quotes in the evidence, over the alert's window. None without a window.
std::vector<SeriesLanes> quote_lanes(const AlertDetail& detail);

}  // namespace tapewatch::viewer
