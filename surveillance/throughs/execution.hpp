#pragma once

#include <string>
#include <vector>

#include "engine/market/series.hpp"
#include "surveillance/alerts/cancellations.hpp"

namespace tapewatch {

enum class ExecutionKind : std::uint8_t { regular, iso, iso_prime };

/// What an ISO did at the price that is judged. One that rests or goes to another venue is judged at its
/// limit.
enum class ExecutionForm : std::uint8_t { traded, rested, routed };

/// An ISO print on a venue that was traded through, or an ISO sent there.
struct SweepPrint {
  Timestamp time;
  Price price;
  Quantity size = 0;
  Source source;
  Venue venue{};
};

/// A protected quote that an execution passed over.
struct PassedQuote {
  VenueQuote quote;
  /// Its offer for a buy, and its bid for a sell.
  Level level;
  /// Stays `unswept` until an excuse is found.
  Disposition disposition = Disposition::unswept;
  Quantity swept_size = 0;
  /// What the member's own ISOs asked of it, where the inputs hold all its routes.
  std::optional<Quantity> routed_size;
  /// How much of `level` was left alone within the race.
  Quantity left_size = 0;
  /// Within the race it went to a worse price that was still better than the execution's.
  bool has_moved = false;
  /// Within the race before, it showed a better price than this one.
  bool is_new_price = false;
  /// What it showed a race before the execution, if it has changed since.
  std::optional<VenueQuote> earlier_quote;
  /// One of the member's ISOs was sent there and rejected, or sent to a venue that is not known.
  bool has_rejected_route = false;
  bool has_unplaced_route = false;
  std::vector<SweepPrint> sweeps;
  std::vector<SweepPrint> routes;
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
  ExecutionForm form = ExecutionForm::traded;

  bool is_iso() const { return kind != ExecutionKind::regular; }
};

/// The executions of one order or sweep, or of one burst of anonymous prints, that make one alert.
struct UnsweptCase {
  /// In order of time. Each has at least one quote of the case's `disposition`.
  std::vector<Execution> executions;
  /// The prints of an ISO order whose fills these are. They need not be cut as the fills are.
  std::vector<ShownTrade> prints;
  /// The ISO prints that took part of the unswept quotes, with their venues.
  std::vector<std::pair<Venue, SweepPrint>> sweeps;
  /// `unswept` or `late_sweep`.
  Disposition disposition = Disposition::unswept;
  /// The order that the alert goes under, and where it was sent. Null for anonymous prints.
  TicketRef order;
  Venue venue{};
  /// Whether a print or a report shows it, and not the model alone.
  bool is_confirmed = true;
};

}  // namespace tapewatch
