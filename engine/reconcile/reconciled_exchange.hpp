#pragma once

#include <memory>

#include "engine/exchange.hpp"
#include "engine/reconcile/reconcile_mode.hpp"

namespace tapewatch {

/// One day on the home venue: the model's outcomes held against the record's reports, notices and
/// prints, so that each thing that happened comes out once, as observed or as modelled.
///
/// It is driven as an Exchange is. OrderEvent and Collar pass through at once. Fill, Auction, Print
/// and Difference come out when the record has had its time to speak, at most twice
/// `input.link_ms` after they happened (an auction: after it ended). AuctionStarted comes out when
/// a notice is read, with the announced id and price. A Difference that rests on the record's silence
/// waits for finish(), because the feed gap that would explain it may show much later.
class ReconciledExchange {
 public:
  ReconciledExchange(MarketState& market, ReconcileMode mode, OutcomeSink& sink);
  ~ReconciledExchange();

  Timestamp next_deadline() const;
  void advance_to(Timestamp time);
  /// Takes every event but the quotes of series and stocks.
  void on_event(const Event& event);
  void on_market_change(SeriesId series, Timestamp time);
  void finish();

  const Exchange& exchange() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
