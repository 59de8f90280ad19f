#include "replay/sources/tick_emitter.hpp"

#include <utility>

namespace tapewatch {

using vendors::Tick;

void TickEmitter::emit(const Tick& tick, QuoteOrigin origin) {
  if (tick.fields.time >= session_end_) enter_session(tick.fields.time);
  origin.sampled = origin.sampled || tick.kind == Tick::Kind::sample;
  if (session_ != Session::regular || (tick.kind != Tick::Kind::quote && tick.kind != Tick::Kind::sample)) {
    flush();
    return sink_.on_event(event_of(tick, origin));
  }
  if (origin != origin_ || batch_.size() == batch_size) flush();
  origin_ = origin;
  if (filter_ == nullptr || filter_->wants(tick.fields.symbol.root_bits()))
    return batch_.push_back(tick.fields);
  ++passed_over_;
  last_passed_over_ = tick.fields;
}

void TickEmitter::flush() {
  if (!batch_.empty()) sink_.on_quotes(batch_, origin_);
  batch_.clear();
  if (passed_over_ == 0) return;
  sink_.on_passed_over(origin_.feed, std::exchange(passed_over_, 0), last_passed_over_.time,
                       {last_passed_over_.input, last_passed_over_.record});
}

// Vendors do not mark the overnight session, which opens in the evening before its trading date.
void TickEmitter::enter_session(Timestamp time) {
  constexpr std::chrono::hours evening{18};
  flush();
  const Date date = eastern_date(time);
  const bool is_evening = eastern_time_of_day(time) >= evening;
  session_ = is_evening ? Session::overnight : Session::regular;
  session_end_ = is_evening ? from_eastern(date + std::chrono::days(1), {}) : from_eastern(date, evening);
}

Event TickEmitter::event_of(const Tick& tick, QuoteOrigin origin) const {
  const OptionQuote& fields = tick.fields;
  Event event = FeedSink::to_event(fields, origin);
  event.session = session_;
  if (tick.kind == Tick::Kind::definition) {
    event.body = SeriesDefinition{.symbol = fields.symbol, .underlying = defined_.underlying(fields.bid)};
  } else if (tick.is_print()) {
    event.body = Trade{.instrument = fields.symbol,
                       .venue = fields.venue,
                       .price = Price::from_units(fields.bid),
                       .size = fields.bid_size,
                       .condition = fields.condition,
                       .action = tick.kind == Tick::Kind::cancel ? TradeAction::cancel : TradeAction::trade};
  }
  return event;
}

}  // namespace tapewatch
