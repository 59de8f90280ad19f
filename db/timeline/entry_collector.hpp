#pragma once

#include <limits>
#include <map>
#include <tuple>

#include "db/timeline/row_selection.hpp"

namespace tapewatch {

/// Where an entry stands. What the model did is placed by the model's clock and its count of steps, whatever
/// time the record gives it. The rest is placed by its own time, and then moved behind its causes.
struct Place {
  /// Runs that database formats 1 and 2 stored have no steps. Row ids stand in, with a timer's doings first.
  static constexpr std::int64_t first = 0;
  static constexpr std::int64_t last = std::numeric_limits<std::int64_t>::max();

  enum class Stage : std::uint8_t { arrival, event, start, response, end, allocation, fill, report, verdict };

  Timestamp time;
  std::int64_t step = last;
  Stage stage = Stage::arrival;

  /// This place, or the one just behind the cause if that is later.
  Place behind(const std::optional<Place>& cause) const {
    if (!cause || *this >= *cause) return *this;
    return {cause->time, step == last ? last : cause->step, std::max(stage, cause->stage)};
  }

  auto operator<=>(const Place&) const = default;
};

/// The places of one kind of cause.
template <typename Key>
class Causes {
 public:
  void note(const Key& key, Place place) {
    Place& latest = places_.try_emplace(key, place).first->second;
    latest = std::max(latest, place);
  }

  std::optional<Place> operator[](const Key& key) const {
    const auto known = places_.find(key);
    return known == places_.end() ? std::nullopt : std::optional(known->second);
  }

 private:
  std::map<Key, Place> places_;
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
  void add(Place place, TimelineEntry entry);
  std::vector<TimelineEntry> take_in_order();

  /// By the order's row.
  Causes<RowId> arrivals;
  /// These are by run and id.
  Causes<std::pair<std::int64_t, std::string>> auction_ends;
  Causes<std::pair<std::int64_t, std::string>> trades;
  /// The latest arrival under each run, member and order id.
  Causes<std::tuple<std::int64_t, std::string, std::string>> orders;

 private:
  const Database& db_;
  RowSelection selection_;
  std::vector<std::pair<Place, TimelineEntry>> entries_;
};

// In this order, so that each finds its causes.

void add_arrivals(EntryCollector& entries);
void add_auction_entries(EntryCollector& entries);
/// Order events, collars and fills.
void add_order_entries(EntryCollector& entries);
/// Prints, differences, unlinked messages and alerts.
void add_print_and_finding_entries(EntryCollector& entries);

}  // namespace tapewatch
