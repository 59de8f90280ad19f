#pragma once

#include <string>
#include <vector>

#include "engine/market/series.hpp"
#include "surveillance/alerts/cancellations.hpp"

namespace tapewatch {

enum class ExecutionKind : std::uint8_t { regular, iso, iso_prime };

/// An ISO print on a venue that was traded through.
struct SweepPrint {
  Timestamp time;
  Price price;
  Quantity size = 0;
  Source source;
};

/// A protected quote that an execution passed over.
struct PassedQuote {
  VenueQuote quote;
  /// Its offer for a buy, and its bid for a sell.
  Level level;
  /// Stays `unswept` until an excuse is found.
  Disposition disposition = Disposition::unswept;
  Quantity swept_size = 0;
};

/// A print or a fill, from the side that traded through something.
struct Execution {
  SeriesId series{};
  ExecutionKind kind = ExecutionKind::regular;
  Side side = Side::buy;
  /// What is judged. For an ISO PRIME these are of the auction's start.
  Timestamp time;
  Price price;
  Traded traded;
  std::string auction_id;
  Basis basis = Basis::observed;
  std::vector<Sighting> sightings;
  /// Every venue's quote at `time`.
  std::vector<VenueQuote> market;
  std::vector<PassedQuote> passed;

  bool is_iso() const { return kind != ExecutionKind::regular; }
};

/// The executions of one order, or of one burst of anonymous prints, that make one alert.
struct UnsweptCase {
  /// In order of time. Each has at least one unswept quote.
  std::vector<Execution> executions;
  /// The prints of an ISO order whose fills these are. They need not be cut as the fills are.
  std::vector<ShownTrade> prints;
  /// The ISO prints that took part of the unswept quotes, with their venues.
  std::vector<std::pair<Venue, SweepPrint>> sweeps;
};

}  // namespace tapewatch
