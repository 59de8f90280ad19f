#pragma once

#include "engine/reconcile/reconciled_exchange.hpp"
#include "surveillance/surveillance.hpp"

namespace tapewatch {

/// One date's market, home venue and detectors, driven in step.
class TradingDay final : private MarketState::Observer, private OutcomeSink {
 public:
  TradingDay(const Settings& settings, Date date, ReconcileMode use, OutcomeSink& outcomes,
             FindingSink& findings, Breadth breadth = Breadth::whole_market);

  void on_event(const Event& event);
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) {
    market_.apply(quotes, *this, origin);
  }
  /// Takes an event of a class that is not replayed, so that every shard knows what the inputs held.
  void on_passed_over(const Event& event);
  void advance_to(Timestamp time);
  /// Before an event that is out of order: another class has brought the day's clock this far.
  void catch_up(Timestamp clock);
  void finish();

  MarketState& market() { return market_; }
  const Coverage& coverage() const { return surveillance_.coverage(); }
  const Exchange& exchange() const { return reconciled_.exchange(); }

 private:
  void on_deadline(Timestamp time) override { advance_to(time); }
  void on_watched(SeriesId series, Timestamp time) override;
  void on_outcome(Outcome&& outcome) override;
  void update_deadline() { deadline = std::min(reconciled_.next_deadline(), surveillance_.next_deadline()); }

  OutcomeSink& outcomes_;
  MarketState market_;
  Surveillance surveillance_;
  ReconciledExchange reconciled_;
};

}  // namespace tapewatch
