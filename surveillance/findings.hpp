#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/market/venue_quote.hpp"
#include "engine/outcomes.hpp"

// What the detectors produce. Empty text is an absent field.

namespace tapewatch {

enum class Disposition : std::uint8_t { self_help, crossed, flicker, swept, faded, unswept };
constexpr auto names_of(Disposition /*unused*/) {
  return names("self_help", "crossed", "flicker", "swept", "faded", "unswept");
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
  /// Of the alert that an unswept row raised.
  std::string alert_id;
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
};

/// An auction whose initiator or any contra side is known, as the day-level detectors need it. A whole
/// cLEP ladder is one profile. Profiles are stored, so that those detectors can run after a merge.
struct AuctionProfile {
  struct Contra {
    /// Both empty if anonymous.
    std::string member;
    std::string group;
    Quantity size = 0;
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
};

/// A detector that the run's inputs could not serve.
struct UnservedDetector {
  std::string detector;
  /// What it lacked, such as "needs order flow with members".
  std::string reason;
};

using Finding = std::variant<TradeThrough, Alert, AuctionProfile, UnservedDetector>;

class FindingSink {
 public:
  virtual ~FindingSink() = default;
  virtual void on_finding(Finding&& finding) = 0;
};

}  // namespace tapewatch
