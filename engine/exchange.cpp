#include "engine/exchange.hpp"

#include <algorithm>

#include "engine/entry/amendments.hpp"
#include "engine/entry/corrections.hpp"
#include "model/overloaded.hpp"

namespace tapewatch {

struct Exchange::State {
  /// The record has its say within twice `input.link_ms`. This is twice that again.
  static constexpr int retention_in_links = 4;

  State(MarketState& market, OutcomeSink& sink)
      : day(market, sink), index(day.now, retention_in_links * market.settings().input.link_ms) {}

  static Timestamp first_due(const matching::Timers& timers) {
    return timers.empty() ? never : timers.begin()->first.first;
  }

  Timestamp next_deadline() const {
    return std::min(first_due(day.auction_ends), first_due(day.opens_and_closes));
  }

  /// Lets the matchers that the last step touched catch up, and those that they touch in turn.
  void evaluate_woken() {
    while (!day.woken.empty()) day.woken.extract(day.woken.begin()).mapped()->evaluate();
  }

  // Kept out of advance_to(), which every event calls and which seldom has work.
  [[gnu::noinline]] void fire_first(matching::Timers& timers, void (matching::Matcher::*action)()) {
    const auto timer = timers.extract(timers.begin());
    day.now = std::max(day.now, timer.key().first);
    (timer.mapped()->*action)();
    evaluate_woken();
  }

  matching::VenueDay day;
  matching::OrderIndex index;
  matching::Matchers matchers{day};
  matching::OrderEntry entry{day, matchers, index};
  matching::Amendments amendments{day, index, entry};
  matching::Corrections corrections{matchers, index, entry};
};

Exchange::Exchange(MarketState& market, OutcomeSink& sink, ResponseCheck names_other_auction)
    : state_(std::make_unique<State>(market, sink)) {
  state_->day.names_other_auction = std::move(names_other_auction);
}

Exchange::~Exchange() = default;

Timestamp Exchange::next_deadline() const { return state_->next_deadline(); }

void Exchange::advance_to(Timestamp time) {
  matching::VenueDay& day = state_->day;
  for (Timestamp due = state_->next_deadline(); due <= time && due != never; due = state_->next_deadline()) {
    // An auction that the close ends still trades, so it goes first.
    if (State::first_due(day.auction_ends) == due) {
      state_->fire_first(day.auction_ends, &matching::Matcher::on_auction_timer);
    } else {
      state_->fire_first(day.opens_and_closes, &matching::Matcher::on_session_change);
    }
  }
  day.now = std::max(day.now, time);
}

void Exchange::on_event(const Event& event) {
  State& state = *state_;
  std::visit(
      Overloaded{[&](const SeriesDefinition& definition) { state.matchers.on_definition(definition); },
                 [&](const Status& status) { state.matchers.on_status(status); },
                 [&](const Quote& quote) { state.matchers.on_strategy_quote(quote); },
                 [&](const Order& order) { state.entry.take(order, event); },
                 [&](const Cross& cross) { state.entry.take(cross, event); },
                 [&](const MakerQuote& quote) { state.entry.take(quote, event); },
                 [&](const Cancel& cancel) { state.amendments.take(cancel, event); },
                 [&](const Replace& replace) { state.amendments.take(replace, event); },
                 [&](const MassCancel& cancel) { state.amendments.take(cancel, event); }, [](const auto&) {}},
      event.body);
  state.evaluate_woken();
}

void Exchange::on_market_change(SeriesId series, Timestamp time) {
  advance_to(time);
  if (matching::SeriesMatcher* matcher = state_->matchers.find(series)) matcher->on_quote();
  state_->evaluate_woken();
}

void Exchange::finish() {
  matching::Timers& auction_ends = state_->day.auction_ends;
  while (!auction_ends.empty()) state_->fire_first(auction_ends, &matching::Matcher::on_auction_timer);
}

std::vector<Exchange::Resting> Exchange::book(const Instrument& instrument) const {
  const auto [matcher, reversed] = state_->matchers.find(instrument);
  if (matcher == nullptr) return {};
  std::vector<Resting> resting;
  for (const Side side : both_sides) {
    for (const auto* order :
         matcher->open_orders().book().reaching(reversed ? opposite(side) : side, std::nullopt)) {
      resting.push_back({order->ticket(), side, reversed ? -*order->book_price : *order->book_price,
                         order->open, order->display == matching::Display::shown});
    }
  }
  return resting;
}

TicketRef Exchange::standing_quote(const Instrument& instrument, const std::string& member, Side side) const {
  const matching::LiveOrder* quote = state_->matchers.find_quote(instrument, member, side);
  return quote != nullptr && quote->open > 0 ? quote->ticket() : nullptr;
}

void Exchange::adopt_fill(const TicketRef& ticket, Quantity size) {
  state_->corrections.adopt_fill(*ticket, size);
  state_->evaluate_woken();
}

void Exchange::undo_fill(const TicketRef& ticket, Quantity size) {
  state_->corrections.undo_fill(*ticket, size);
  state_->evaluate_woken();
}

void Exchange::adopt_clep_price(const TicketRef& ticket, Price price) {
  state_->corrections.adopt_clep_price(*ticket, price);
  state_->evaluate_woken();
}

void Exchange::adopt_removal(const TicketRef& ticket) {
  state_->corrections.adopt_removal(*ticket);
  state_->evaluate_woken();
}

void Exchange::adopt_acceptance(const TicketRef& ticket) {
  state_->corrections.adopt_acceptance(ticket);
  state_->evaluate_woken();
}

}  // namespace tapewatch
