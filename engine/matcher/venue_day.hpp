#pragma once

#include <map>

#include "engine/market/market_state.hpp"
#include "engine/matcher/outcome_writer.hpp"
#include "engine/response_check.hpp"

namespace tapewatch::matching {

/// Which of several matchers acts first at one instant: series before the strategies built on them,
/// and then the matcher that was opened first.
struct MatcherRank {
  bool is_strategy = false;
  Sequence opened = 0;

  auto operator<=>(const MatcherRank&) const = default;
};

/// At most a few entries for each matcher.
using Timers = std::map<std::pair<Timestamp, MatcherRank>, Matcher*>;

/// What all matchers share.
struct VenueDay {
  VenueDay(MarketState& market_state, OutcomeSink& sink)
      : market(market_state), rules(market_state.settings().rules), outcomes(sink, now) {}

  bool in_force(RuleSwitch rule) const { return market.settings().in_force(rule, market.trading_date()); }
  /// The record corrects what the model did within this long.
  Duration correction_delay() const { return 2 * market.settings().input.link_ms; }
  Sequence next_sequence() { return ++last_sequence; }

  MarketState& market;
  const RuleSettings& rules;
  Timestamp now;
  OutcomeWriter outcomes;
  Sequence last_sequence = 0;

  ResponseCheck names_other_auction;
  Timers auction_ends;
  Timers opens_and_closes;
  /// Matchers to evaluate before the current event is done.
  std::map<MatcherRank, Matcher*> woken;
};

}  // namespace tapewatch::matching
