#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/names.hpp"
#include "model/price.hpp"
#include "model/time.hpp"
#include "model/venue.hpp"

// Every setting with its default. docs/settings.md says what each one does.

namespace tapewatch {

/// A rule change. Whether it is in force follows the venue and the trading date unless it is set.
enum class RuleSwitch : std::uint8_t {
  low_price_monitor,
  clep,
  auctions_until_close,
  stock_option,
  cprime_outside_collar,
  iso_prime,
  caoao,
  cprime_last_priority,
  stock_option_four_decimals,
  rank_by_protected_price,
  eligibility_by_cnbbo
};
constexpr auto names_of(RuleSwitch /*unused*/) {
  return names("low_price_monitor", "clep", "auctions_until_close", "stock_option", "cprime_outside_collar",
               "iso_prime", "caoao", "cprime_last_priority", "stock_option_four_decimals",
               "rank_by_protected_price", "eligibility_by_cnbbo");
}

/// The `rules` settings whose defaults have no source, and on which an alert can rest.
enum class UnsourcedRule : std::uint8_t {
  clep_ms,
  extended_width_classes,
  european_classes,
  late_close_classes
};
constexpr auto names_of(UnsourcedRule /*unused*/) {
  return names("clep_ms", "extended_width_classes", "european_classes", "late_close_classes");
}

/// A valid quote width that a circular set for some classes, some dates, or both.
struct QuoteWidth {
  Price width;
  /// Empty: every class.
  std::vector<std::string> classes;
  std::optional<Date> from;
  std::optional<Date> to;
};

struct RuleSettings {
  /// Rule 518(e) allows no shorter cLEP timer.
  static constexpr Milliseconds least_clep_ms{100};

  Price mpc_setting = 25_cents;
  Milliseconds complex_auction_ms{200};
  Milliseconds clep_ms{200};
  Milliseconds prime_ms{100};
  Milliseconds cprime_ms{100};
  Price calendar_variance = 10_cents;
  Price parity_variance = 10_cents;
  Price valid_quote_width = 500_cents;
  int urip_pct = 60;
  std::optional<int> iip_pct;
  std::optional<int> rip_pct;
  /// The least time between two auctions that one resting order starts by re-evaluation.
  Milliseconds reevaluation_ms{1000};
  std::vector<std::string> extended_width_classes;
  std::vector<std::string> european_classes;
  std::vector<std::string> late_close_classes;
  std::map<RuleSwitch, bool> switches;
  /// Exceptions to `valid_quote_width`. The last that fits counts.
  std::vector<QuoteWidth> quote_widths;
};

struct SelfHelp {
  Venue venue{};
  Timestamp from;
  Timestamp to;
};

struct IsoSettings {
  Milliseconds lookback_ms{1000};
  Milliseconds sweep_ms{1000};
  /// Prints of one venue, series and side this close together are taken for one order's.
  Milliseconds group_ms{10};
  std::vector<SelfHelp> self_help;
  /// How long a sweep may take, before or after the execution that it goes with.
  Milliseconds race_ms{50};
  /// A book that is crossed at this many of its prints, and this share of them, lacks quotes.
  int crossed_prints = 5;
  int crossed_pct = 10;
};

struct CloseSettings {
  Milliseconds window_ms{2000};
  int max_exposure_pct = 50;
  int min_own_pct = 50;
  /// How long members need to respond to a notice.
  Milliseconds response_ms{10};
  int min_auctions = 5;
  int min_closing_pct = 50;
  int min_days = 3;
  int lookback_days = 5;
  int min_meetings = 3;
  int min_meeting_pct = 80;
  Price min_distance = 10_cents;
  /// An order that came this long before an auction, or earlier, did not answer it.
  Milliseconds resting_ms{5000};
};

struct InputSettings {
  Milliseconds reorder_ms{100};
  Milliseconds link_ms{50};
  bool complete_flow = false;
  /// Added to the times of the input with this path or file name.
  std::map<std::string, Duration> clock_offsets;
  /// A B stream's "address:port" to its A stream's.
  std::map<std::string, std::string> stream_pairs;
  bool complete_routes = false;
  /// A venue that is silent in a class for this long, while others are not, may have dropped out.
  Milliseconds silence_ms{300'000};
  /// Messages from different connections that are this close may have reached the exchange in either order.
  Milliseconds skew_ms{2};
  /// A BPF expression. Only the packets that it passes are read.
  std::string filter;
};

/// Readings of MIAX's FIX dialect that no MIAX source confirms, and where each session leads.
struct FixSettings {
  bool debit_is_positive = true;
  bool agency_side_first = true;
  bool cross_legs_as_agency = true;
  /// By a session's CompID or a value of tag 100, in upper case.
  std::map<std::string, Venue> venues;
  bool routed_fills = true;
};

struct Settings {
  Settings();

  Venue venue = Venue::emerald;
  RuleSettings rules;
  IsoSettings iso;
  CloseSettings close;
  InputSettings input;
  FixSettings fix;
  /// The affiliates file, and what it holds: member to group.
  std::string affiliates;
  std::map<std::string, std::string> groups;

  /// Those that the user has set, if only to the default.
  std::set<UnsourcedRule> confirmed;

  bool in_force(RuleSwitch rule, Date trading_date) const;
  /// Whether the setting still has its default.
  bool has_default(UnsourcedRule rule) const;
  /// Whether it has, and nobody has vouched for that.
  bool is_a_guess(UnsourcedRule rule) const { return !confirmed.contains(rule) && has_default(rule); }
  bool is_under_self_help(Venue away, Timestamp time) const;

  /// A member that the affiliates file does not list is its own group.
  const std::string& group_of(const std::string& member) const;
};

}  // namespace tapewatch
