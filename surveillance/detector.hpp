#pragma once

#include "engine/market/market_state.hpp"
#include "surveillance/alerts/alert_desk.hpp"
#include "surveillance/timers.hpp"

namespace tapewatch {

struct UnsweptCase;
struct WholeAuction;

/// What a detector works with. All of it outlives the detector.
struct DetectorContext {
  MarketState& market;
  Timers& timers;
  AlertDesk& alerts;

  const Settings& settings() const { return market.settings(); }
  /// How long after something happened its outcome may still arrive.
  Duration outcome_delay() const { return 2 * (settings().input.link_ms + Duration(1)); }
};

/// Watches one trading day, and overrides what it needs. Days are sharded by underlying, so what it
/// says of one underlying must not depend on the events of another.
class Detector {
 public:
  virtual ~Detector() = default;

  /// Every event but quotes and NBBOs, which are in the MarketState. A home print comes once for each feed.
  virtual void on_event(const Event& /*event*/) {}
  virtual void on_outcome(const Outcome& /*outcome*/) {}
  /// Executions that passed over a protected quote with no excuse.
  virtual void on_unswept(const UnsweptCase& /*unswept*/) {}
  /// The same where the quote was swept after all, but too late to be the execution's own sweep.
  virtual void on_late_sweep(const UnsweptCase& /*unswept*/) {}
  /// An auction that has ended, with all its cLEP steps.
  virtual void on_auction(const WholeAuction& /*auction*/) {}
  /// The day is over, and every timer has fired.
  virtual void finish() {}
};

}  // namespace tapewatch
