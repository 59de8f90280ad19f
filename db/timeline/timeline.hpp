#pragma once

#include "db/read/selection.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// An order brings with it the orders that it replaced or that replaced it, and the auctions that it
/// was in. An auction brings its ladder and its orders. A strategy is found in any of its spellings.
enum class TimelineSubject : std::uint8_t { order, auction, instrument };
constexpr auto names_of(TimelineSubject /*unused*/) { return names("order", "auction", "instrument"); }

struct TimelineQuery {
  RunScope scope;
  TimelineSubject subject = TimelineSubject::order;
  /// The order's or the auction's id, or the instrument.
  std::string id;
  /// Whose order, where several members have used the id. Empty: everyone's.
  std::string member;
  std::optional<Timestamp> since;
  std::optional<Timestamp> until;
  /// Absent: every entry.
  std::optional<std::int64_t> limit;
};

/// `refuted` is a step of the model that the record shows not to have happened so.
enum class EntryBasis : std::uint8_t { observed, modelled, refuted };
constexpr auto names_of(EntryBasis /*unused*/) { return names("observed", "modelled", "refuted"); }

constexpr EntryBasis entry_basis(Basis basis) {
  return basis == Basis::observed ? EntryBasis::observed : EntryBasis::modelled;
}

/// Empty text is an absent field.
struct TimelineEntry {
  std::int64_t run_id = 0;
  Timestamp time;
  /// An order event's name, or such as "collar", "fill", "auction_start" or "alert".
  std::string kind;
  std::string member;
  std::string order_id;
  std::string auction_id;
  std::string alert_id;
  /// One sentence, which ends with its rule.
  std::string text;
  std::string rule;
  /// Its path is empty if the entry is the model's alone.
  StoredSource source;
  EntryBasis basis = EntryBasis::observed;
};

struct Timeline {
  /// Each after its causes. Where two clocks disagree, that can be a little out of the order of their times.
  std::vector<TimelineEntry> entries;
  /// Whether the limit left later ones out.
  bool cut_short = false;
};

/// Throws NotFound if the runs in scope know nothing of the subject, and UsageError for an instrument
/// that cannot be read.
Timeline read_timeline(const Database& db, const TimelineQuery& query);

}  // namespace tapewatch
