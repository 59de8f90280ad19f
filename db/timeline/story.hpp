#pragma once

#include <limits>

#include "db/timeline/cast.hpp"

namespace tapewatch {

/// Where an entry stands among those of the same instant. Orders' events are stored in the order that
/// they happened, but fills and auctions only once the record has had time to confirm them. So those
/// are placed by their cause: a timer comes before everything, and an arrival at its order's row.
struct Turn {
  static constexpr RowId timer = 0;
  static constexpr RowId last = std::numeric_limits<RowId>::max();

  enum class Step : std::uint8_t { arrival, limit, start, response, end, allocation, fill, report, verdict };

  RowId cause = last;
  Step step = Step::arrival;

  auto operator<=>(const Turn&) const = default;
};

/// Gathers the entries of one timeline.
class Story {
 public:
  Story(const Database& db, TimelineCast cast) : db_(db), cast_(std::move(cast)) {}

  const Database& db() const { return db_; }
  const TimelineCast& cast() const { return cast_; }

  /// The query can name the cast's rows as `tickets`, `instruments`, `auctions` and `unlinked`, each
  /// a table of one `id`, and its period as ?1 to ?2.
  sql::Statement query(std::string_view select) const;

  /// Adds the rule to the entry's text. An entry outside the period is dropped.
  void add(Turn turn, TimelineEntry entry);
  std::vector<TimelineEntry> take_in_order();

 private:
  const Database& db_;
  TimelineCast cast_;
  std::vector<std::pair<Turn, TimelineEntry>> entries_;
};

/// Arrivals, order events, collars and fills.
void tell_of_orders(Story& story);
void tell_of_auctions(Story& story);
/// Prints, differences, unlinked messages and alerts.
void tell_of_the_record(Story& story);

/// "BD1's order 7", "MM1's quote" or "an unknown party".
std::string party_title(std::string_view member, std::string_view order_id);
/// "buy 10 at 1.20", with the instrument after the size if one is given.
std::string terms_phrase(Side side, Quantity size, std::string_view instrument, std::optional<Price> price);
/// `before`, `text` and `after`, or nothing if the text is empty.
std::string clause(std::string_view before, std::string_view text, std::string_view after = "");

}  // namespace tapewatch
