#pragma once

#include <map>

#include "engine/desk/journal.hpp"
#include "engine/market/market_state.hpp"

namespace tapewatch::matching {

/// Which of several desks acts first at one instant: series before the strategies built on them,
/// and then the desk that was opened first.
struct DeskRank {
  bool is_strategy = false;
  Sequence opened = 0;

  auto operator<=>(const DeskRank&) const = default;
};

/// At most a few entries for each desk.
using Timers = std::map<std::pair<Timestamp, DeskRank>, Desk*>;

/// What all desks share.
struct TradingDay {
  TradingDay(MarketState& market_state, OutcomeSink& sink)
      : market(market_state), rules(market_state.settings().rules), journal(sink, now) {}

  bool in_force(RuleSwitch rule) const { return market.settings().in_force(rule, market.trading_date()); }
  Sequence next_sequence() { return ++last_sequence; }

  MarketState& market;
  const RuleSettings& rules;
  Timestamp now;
  Journal journal;
  Sequence last_sequence = 0;

  Timers auction_ends;
  Timers opens_and_closes;
  /// Desks to evaluate before the current event is done.
  std::map<DeskRank, Desk*> woken;
};

}  // namespace tapewatch::matching
