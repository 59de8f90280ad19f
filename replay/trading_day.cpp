#include "replay/trading_day.hpp"

namespace tapewatch {

TradingDay::TradingDay(const Settings& settings, Date date, ReconcileMode use, OutcomeSink& outcomes,
                       FindingSink& findings, Breadth breadth)
    : outcomes_(outcomes),
      market_(settings, date, breadth),
      surveillance_(market_, findings, [this](const Instrument& series) { return exchange().book(series); }),
      reconciled_(market_, use, *this) {
  update_deadline();
}

void TradingDay::advance_to(Timestamp time) {
  // A deadline at a time, so that the detectors never run ahead of the outcomes that they judge.
  while (deadline <= time) {
    const Timestamp due = deadline;
    reconciled_.advance_to(due);
    surveillance_.advance_to(due);
    update_deadline();
  }
}

void TradingDay::catch_up(Timestamp clock) {
  advance_to(clock);
  reconciled_.advance_to(clock);
  surveillance_.advance_to(clock);
}

void TradingDay::on_event(const Event& event) {
  advance_to(event.time);
  if (is_quotation(event.body)) {
    if (is_complex(*instrument_of(event.body))) {
      reconciled_.on_event(event);
      update_deadline();
    }
    if (const std::optional<SeriesId> watched = market_.apply(event)) on_watched(*watched, event.time);
    return;
  }
  reconciled_.advance_to(event.time);
  surveillance_.advance_to(event.time);
  market_.apply(event);
  surveillance_.on_event(event);
  reconciled_.on_event(event);
  update_deadline();
}

void TradingDay::on_passed_over(const Event& event) {
  market_.health().note(event);
  surveillance_.on_passed_over(event);
}

void TradingDay::on_watched(SeriesId series, Timestamp time) {
  reconciled_.advance_to(time);
  reconciled_.on_market_change(series, time);
  update_deadline();
}

void TradingDay::on_outcome(Outcome&& outcome) {
  surveillance_.on_outcome(outcome);
  outcomes_.on_outcome(std::move(outcome));
}

void TradingDay::finish() {
  // A shard's own events may end earlier than the day's.
  advance_to(market_.health().last_event());
  reconciled_.finish();
  surveillance_.finish();
}

}  // namespace tapewatch
