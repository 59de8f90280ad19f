#pragma once

#include <limits>

#include "db/timeline/row_selection.hpp"

namespace tapewatch {

/// Where an entry stands among those of the same instant. Orders' events are stored in the order that
/// they happened, but fills and auctions only once the record has had time to confirm them. So those
/// are placed by their cause: those of a timer come first, and those of an order's arrival at that order's
/// row id.
struct PlaceInInstant {
  static constexpr RowId timer = 0;
  static constexpr RowId last = std::numeric_limits<RowId>::max();

  enum class Step : std::uint8_t { arrival, limit, start, response, end, allocation, fill, report, verdict };

  RowId cause = last;
  Step step = Step::arrival;

  auto operator<=>(const PlaceInInstant&) const = default;
};

/// Gathers the entries of one timeline.
class EntryCollector {
 public:
  EntryCollector(const Database& db, RowSelection selection) : db_(db), selection_(std::move(selection)) {}

  const Database& db() const { return db_; }
  const RowSelection& selection() const { return selection_; }

  /// The query can name the selection's rows as `tickets`, `instruments`, `auctions` and `unlinked`, each
  /// a table of one `id`, and its period as ?1 to ?2.
  sql::Statement query(std::string_view select) const;

  /// Adds the rule to the entry's text. An entry outside the period is dropped.
  void add(PlaceInInstant place, TimelineEntry entry);
  std::vector<TimelineEntry> take_in_order();

 private:
  const Database& db_;
  RowSelection selection_;
  std::vector<std::pair<PlaceInInstant, TimelineEntry>> entries_;
};

/// Arrivals, order events, collars and fills.
void add_order_entries(EntryCollector& entries);
void add_auction_entries(EntryCollector& entries);
/// Prints, differences, unlinked messages and alerts.
void add_print_and_finding_entries(EntryCollector& entries);

}  // namespace tapewatch
