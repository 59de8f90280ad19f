#pragma once

#include <memory>

#include "engine/market/market_state.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/findings.hpp"
#include "surveillance/home_book.hpp"

namespace tapewatch {

/// Every registered detector, over one trading day.
///
/// For each event the caller runs advance_to(event.time), applies the event to the MarketState, and
/// then calls on_event(). The Reconstruction is advanced and finished before this is.
class Surveillance {
 public:
  Surveillance(MarketState& market, FindingSink& sink, HomeBook home_book = {});
  ~Surveillance();

  /// When advance_to() next has work, or `never`.
  Timestamp next_deadline() const;
  void advance_to(Timestamp time);
  /// Takes every event but quotes and NBBOs, which are read from the MarketState.
  void on_event(const Event& event);
  /// Takes an event of a class that is not replayed. It still shows what kinds of data the inputs hold.
  void on_passed_over(const Event& event);
  void on_outcome(const Outcome& outcome);
  void finish();

  /// Whole once it has finished.
  const Coverage& coverage() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Says which detectors such inputs cannot serve.
void report_unserved(const Coverage& coverage, FindingSink& sink);

}  // namespace tapewatch
