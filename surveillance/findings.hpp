#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/market/venue_quote.hpp"
#include "engine/outcomes.hpp"

// What the detectors produce. Empty text is an absent field.

namespace tapewatch {

/// Not in the order in which they are tried: new ones go last.
enum class Disposition : std::uint8_t {
  self_help,
  crossed,
  flicker,
  swept,
  faded,
  unswept,
  routed,
  late_sweep
};
constexpr auto names_of(Disposition /*unused*/) {
  return names("self_help", "crossed", "flicker", "swept", "faded", "unswept", "routed", "late_sweep");
}

/// One execution or order, and one away quote that it traded through.
struct TradeThrough {
  Timestamp time;
  Instrument instrument;
  Venue venue{};
  std::string member;
  std::string order_id;
  bool iso = false;
  Price price;
  Quantity size = 0;
  Venue away_venue{};
  Price away_price;
  Quantity away_size = 0;
  Quantity swept_size = 0;
  Disposition disposition = Disposition::unswept;
  /// Of the alert that an unswept row or a late sweep raised.
  std::string alert_id;
  /// How long the away quote had stood. Absent in runs that database format 1 stored.
  std::optional<Duration> away_age;
  /// Whether the away quote was the NBBO, and so the only one seen.
  bool nbbo_only = false;
};

enum class Confidence : std::uint8_t { high, low };
constexpr auto names_of(Confidence /*unused*/) { return names("high", "low"); }

/// A record of an earlier run, which no InputId of this one can name.
struct StoredSource {
  std::string path;
  std::uint64_t record = 0;
};

struct Evidence {
  Timestamp time;
  /// Such as "order", "execution", "sweep", "quote", "response", "auction", "gap", "window_start"
  /// or "window_end". docs/detectors.md lists them all.
  std::string role;
  /// A phrase that stands alone.
  std::string detail;
  std::variant<std::monostate, Source, StoredSource> source;

  // The same facts in fields, for charts and links.
  Instrument instrument;
  std::optional<Venue> venue;
  std::optional<Price> price;
  std::optional<Quantity> size;
  /// Of a quote: its firm sides.
  Bbo quote;
  std::string auction_id;
};

/// A member that an alert involves, beside the one that it names.
struct Party {
  std::string member;
  /// "initiator", "affiliate", "contra", "responder" or "counterparty".
  std::string role;
};

/// A lead for an analyst. Sent again under the same id, it replaces the earlier one's fields and
/// adds to its evidence.
struct Alert {
  /// Short, and derived from the facts, so the same in every replay and shard.
  std::string alert_id;
  Timestamp time;
  std::string detector;
  /// 0-100
  int score = 0;
  Confidence confidence = Confidence::high;
  Venue venue{};
  Instrument instrument;
  std::string underlying;
  std::string member;
  std::string order_id;
  std::string auction_id;
  std::string summary;
  std::string rule;
  Basis basis = Basis::modelled;
  std::vector<Evidence> evidence;
  /// What its score was made from.
  Quantity contracts = 0;
  std::int64_t dollars = 0;
  std::vector<Party> parties;

  /// Lists a member once, under its first role, and never the one that the alert names.
  void involve(const std::string& other, std::string_view role) {
    if (other.empty() || other == member || std::ranges::count(parties, other, &Party::member) > 0) return;
    parties.push_back({other, std::string(role)});
  }
};

/// How a contra side came to be in an auction. `unknown` is one that only the exchange's reports show.
enum class Arrival : std::uint8_t { answered, rested, unknown };
constexpr auto names_of(Arrival /*unused*/) { return names("answered", "rested", "unknown"); }

/// An auction whose initiator or any contra side is known, as the day-level detectors need it. A whole
/// cLEP ladder is one profile. Profiles are stored, so that those detectors can run after a merge.
struct AuctionProfile {
  struct Contra {
    /// Both empty if anonymous.
    std::string member;
    std::string group;
    Quantity size = 0;
    Arrival arrival = Arrival::answered;
  };

  std::string auction_id;
  Timestamp start;
  Mechanism mechanism = Mechanism::complex;
  Instrument instrument;
  std::string underlying;
  std::string member;
  std::string group;
  std::string order_id;
  bool closing = false;
  /// The close_truncated_cross alert that it raised.
  std::string truncated_cross_alert_id;
  Quantity filled = 0;
  std::vector<Contra> contras;
  Basis basis = Basis::modelled;
  /// Why confidence in it is low.
  std::string doubt;
  /// Of its order or notice. A Source when emitted, and a StoredSource when loaded.
  std::variant<std::monostate, Source, StoredSource> source;
  /// The groups that answered it and got nothing.
  std::vector<std::string> outbid_groups;
  // These two are absent in runs that database formats 1 and 2 stored.
  /// How long its last step ran.
  std::optional<Duration> ran;
  /// When the run's inputs begin.
  std::optional<Timestamp> inputs_from;
  /// Whether it was a customer account's order, and other groups supplied all that it traded.
  bool is_agency_business = false;
};

/// A detector that the run's inputs could not serve.
struct UnservedDetector {
  std::string detector;
  /// What it lacked, such as "needs order flow with members".
  std::string reason;
};

/// Whether a print was held against the other venues' quotes, or else why not.
enum class Judgement : std::uint8_t {
  judged,
  cancel,
  other_type,
  no_condition,
  not_a_series,
  out_of_hours,
  rotation,
  auction,
  no_away_quote
};
constexpr auto names_of(Judgement /*unused*/) {
  return names("judged", "cancel", "other_type", "no_condition", "not_a_series", "out_of_hours", "rotation",
               "auction", "no_away_quote");
}

struct PrintCount {
  Venue venue{};
  /// OPRA's type. Absent for a strategy's print, which has none.
  std::optional<char> condition;
  Judgement judgement = Judgement::judged;
  std::int64_t prints = 0;
  Quantity contracts = 0;
};

/// A series whose book was crossed at so many of its judged prints that quotes must be missing.
struct CrossedSeries {
  Instrument instrument;
  std::int64_t prints = 0;
  std::int64_t crossed = 0;
};

/// What became of a day's prints, so that "no alerts" is never taken for more than it is.
struct PrintTotals {
  std::vector<PrintCount> counts;
  std::vector<CrossedSeries> crossed;
};

using Finding = std::variant<TradeThrough, Alert, AuctionProfile, UnservedDetector>;

class FindingSink {
 public:
  virtual ~FindingSink() = default;
  virtual void on_finding(Finding&& finding) = 0;
  /// Called once, at the end of the day.
  virtual void on_print_totals(const PrintTotals& /*totals*/) {}
};

}  // namespace tapewatch
