#pragma once

#include <string>

#include "model/settings.hpp"

namespace tapewatch::settings {

/// The least and the most that a setting may be.
template <typename T>
struct Range {
  T least;
  T most;
};

inline constexpr Range<Price> any_amount{0_cents, 1'000'000_cents};

/// Calls `visit(key, value)`, or `visit(key, value, range)`, for every setting, section by section.
/// A new setting needs one line here and one in docs/settings.md.
template <typename Visit>
void for_each_setting(Settings& all, Visit&& visit) {
  using namespace std::chrono_literals;
  using Time = Range<Milliseconds>;
  using Number = Range<int>;
  constexpr Number percent{0, 100};
  constexpr Number count{1, 1'000'000};

  visit("venue", all.venue);
  visit("affiliates", all.affiliates);

  visit("rules.mpc_setting", all.rules.mpc_setting, Range<Price>{0_cents, 100_cents});
  visit("rules.complex_auction_ms", all.rules.complex_auction_ms, Time{1ms, 500ms});
  visit("rules.clep_ms", all.rules.clep_ms, Time{RuleSettings::least_clep_ms, 5s});
  visit("rules.prime_ms", all.rules.prime_ms, Time{1ms, 1min});
  visit("rules.cprime_ms", all.rules.cprime_ms, Time{1ms, 1min});
  visit("rules.calendar_variance", all.rules.calendar_variance, any_amount);
  visit("rules.parity_variance", all.rules.parity_variance, Range<Price>{0_cents, 50_cents});
  visit("rules.valid_quote_width", all.rules.valid_quote_width, any_amount);
  visit("rules.quote_widths", all.rules.quote_widths);
  visit("rules.urip_pct", all.rules.urip_pct, percent);
  visit("rules.iip_pct", all.rules.iip_pct, percent);
  visit("rules.rip_pct", all.rules.rip_pct, percent);
  visit("rules.reevaluation_ms", all.rules.reevaluation_ms, Time{1ms, 24h});
  visit("rules.extended_width_classes", all.rules.extended_width_classes);
  visit("rules.european_classes", all.rules.european_classes);
  visit("rules.late_close_classes", all.rules.late_close_classes);
  for (const std::string_view each : names_of(RuleSwitch{})) {
    RuleSwitch rule = *from_name<RuleSwitch>(each);
    visit("rules." + std::string(each), rule);
  }

  visit("iso.lookback_ms", all.iso.lookback_ms, Time{0ms, 1min});
  visit("iso.race_ms", all.iso.race_ms, Time{0ms, 1min});
  visit("iso.sweep_ms", all.iso.sweep_ms, Time{0ms, 1min});
  visit("iso.group_ms", all.iso.group_ms, Time{0ms, 1min});
  visit("iso.self_help", all.iso.self_help);
  visit("iso.crossed_prints", all.iso.crossed_prints, count);
  visit("iso.crossed_pct", all.iso.crossed_pct, percent);

  visit("close.window_ms", all.close.window_ms, Time{0ms, 24h});
  visit("close.max_exposure_pct", all.close.max_exposure_pct, percent);
  visit("close.min_own_pct", all.close.min_own_pct, percent);
  visit("close.response_ms", all.close.response_ms, Time{0ms, 1min});
  visit("close.min_auctions", all.close.min_auctions, count);
  visit("close.min_closing_pct", all.close.min_closing_pct, percent);
  visit("close.min_days", all.close.min_days, Number{1, 250});
  visit("close.lookback_days", all.close.lookback_days, Number{1, 250});
  visit("close.min_meetings", all.close.min_meetings, count);
  visit("close.min_meeting_pct", all.close.min_meeting_pct, percent);
  visit("close.min_distance", all.close.min_distance, any_amount);

  visit("close.resting_ms", all.close.resting_ms, Time{0ms, 24h});

  visit("input.reorder_ms", all.input.reorder_ms, Time{0ms, 1min});
  visit("input.filter", all.input.filter);
  visit("input.link_ms", all.input.link_ms, Time{0ms, 1min});
  visit("input.skew_ms", all.input.skew_ms, Time{0ms, 1min});
  visit("input.complete_flow", all.input.complete_flow);
  visit("input.complete_routes", all.input.complete_routes);
  visit("input.silence_ms", all.input.silence_ms, Time{1min, 24h});
  visit("input.clock_offsets", all.input.clock_offsets);
  visit("input.stream_pairs", all.input.stream_pairs);

  visit("fix.debit_is_positive", all.fix.debit_is_positive);
  visit("fix.routed_fills", all.fix.routed_fills);
  visit("fix.agency_side_first", all.fix.agency_side_first);
  visit("fix.cross_legs_as_agency", all.fix.cross_legs_as_agency);
  visit("fix.venues", all.fix.venues);
}

}  // namespace tapewatch::settings
