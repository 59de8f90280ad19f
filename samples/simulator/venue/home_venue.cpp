#include "samples/simulator/venue/home_venue.hpp"

#include <algorithm>

#include "model/overloaded.hpp"

namespace tapewatch::sim {

HomeVenue::HomeVenue(Agenda& agenda, Network& network, Date date, const Listings& listings)
    : agenda_(agenda), network_(network), market_(settings_, date) {
  for (const SeriesDefinition& series : listings.series) {
    market_.apply({.time = agenda.now(), .body = series});
    // Quotes expire without an outcome.
    agenda.at(market_.close_of(series.symbol), [this, symbol = series.symbol] {
      touch(symbol);
      catch_up();
    });
  }
  for (const StrategyDefinition& listed : listings.strategies) {
    for (const Leg& leg : listed.strategy.legs) strategy_of_[to_instrument(leg.security)] = listed.strategy;
  }
}

void HomeVenue::take(const EventBody& body, Lapse lapse) {
  catch_up();
  const Event event{.time = agenda_.now(), .body = body};
  if (const Instrument* instrument = instrument_of(body)) touch(*instrument);
  if (const std::optional<SeriesId> watched = market_.apply(event)) {
    exchange_.on_market_change(*watched, event.time);
  }
  const Price proper_collar = settings_.rules.mpc_setting;
  if (lapse == Lapse::collar) settings_.rules.mpc_setting = 100_cents;
  exchange_.on_event(event);
  settings_.rules.mpc_setting = proper_collar;
  if (lapse == Lapse::order_monitor) overrule_rejection();
  tell_the_world();
}

PriceRange HomeVenue::national(const OptionSymbol& series) {
  PriceRange best;
  for (const Bbo& quote : {market_.best_away(market_.id_of(series)), books_.top(series)}) {
    for (const Side side : both_sides) {
      if (!quote[side]) continue;
      best[side] = more_aggressive(side, quote[side]->price, best[side].value_or(quote[side]->price));
    }
  }
  return best;
}

std::string HomeVenue::auction_in(const Instrument& instrument) const {
  const auto auction = running_.find(instrument);
  return auction == running_.end() ? "" : auction->second;
}

void HomeVenue::catch_up() {
  exchange_.advance_to(agenda_.now());
  tell_the_world();
}

void HomeVenue::overrule_rejection() {
  const OrderEvent rejection = std::get<OrderEvent>(outcomes_.front());
  assert(rejection.reason == "order_monitor");
  outcomes_.clear();
  exchange_.adopt_acceptance(rejection.ticket);
}

void HomeVenue::tell_the_world() {
  std::vector<Fill> execution;
  for (Outcome& outcome : std::exchange(outcomes_, {})) {
    const auto* next = std::get_if<Fill>(&outcome);
    if (!execution.empty() && (next == nullptr || next->execution != execution.front().execution)) {
      publish_execution(execution);
    }
    std::visit(
        Overloaded{[&](Fill& fill) { execution.push_back(std::move(fill)); },
                   [&](OrderEvent& event) {
                     touch(event.ticket->order.instrument);
                     reporter_.on_order_event(event);
                   },
                   [&](AuctionStarted& started) { announce(started.auction); },
                   [&](Auction& ended) { set_running(canonical_form(ended.instrument).instrument, ""); },
                   [](auto& /*unpublished*/) {}},
        outcome);
  }
  if (!execution.empty()) publish_execution(execution);
  for (const Instrument& instrument : std::exchange(touched_, {})) {
    books_.publish(instrument, exchange_.book(instrument), state_of(instrument));
  }
  const Timestamp deadline = exchange_.next_deadline();
  if (std::exchange(alarm_, deadline) != deadline && deadline != never) {
    agenda_.at(deadline, [this] { catch_up(); });
  }
}

void HomeVenue::publish_execution(std::vector<Fill>& fills) {
  for (Fill& fill : fills) {
    touch(fill.ticket->order.instrument);
    if (!fill.auction_id.empty()) fill.auction_id = announced_ids_.at(fill.auction_id);
    if (fill.ticket->role == TicketRole::quote) on_quote_traded(fill.ticket->order);
  }
  trades_.on_execution(fills);
  fills.clear();
}

void HomeVenue::announce(const Auction& auction) {
  const CanonicalForm form = canonical_form(auction.instrument);
  const std::string id = std::to_string(announced_ids_.size() + 1);
  announced_ids_[auction.auction_id] = id;
  set_running(form.instrument, id);
  const Quantity matched = auction.paired_contra ? auction.size : 0;
  const bool is_attributable = auction.initiator->order.flags.has(OrderFlag::attributable);
  const AuctionNotice notice{.instrument = form.instrument,
                             .mechanism = auction.mechanism,
                             .auction_id = id,
                             .side = form.convert(auction.side),
                             .price = form.convert(auction.start_price),
                             .matched = matched,
                             .imbalance = auction.size - matched,
                             .member = is_attributable ? auction.member : ""};
  network_.miax(Feed::ais).publish(encode::miax_message(network_.by_id(notice)));
}

void HomeVenue::touch(const Instrument& instrument) {
  Instrument book = canonical_form(instrument).instrument;
  if (is_named(book) && !std::holds_alternative<Stock>(book) && std::ranges::count(touched_, book) == 0)
    touched_.push_back(std::move(book));
}

void HomeVenue::set_running(const Instrument& instrument, const std::string& id) {
  running_[instrument] = id;
  touch(is_complex(instrument) ? instrument : strategy_of_.at(instrument));
}

char HomeVenue::state_of(const Instrument& instrument) const {
  if (!is_complex(instrument)) return 'A';
  const auto is_auctioned = [&](const Leg& leg) { return !auction_in(to_instrument(leg.security)).empty(); };
  if (std::ranges::any_of(legs_of(instrument), is_auctioned)) return 'S';
  return auction_in(instrument).empty() ? 'A' : 'C';
}

}  // namespace tapewatch::sim
