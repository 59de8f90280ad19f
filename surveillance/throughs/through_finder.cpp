#include "surveillance/throughs/through_finder.hpp"

#include <algorithm>

#include "surveillance/national_quotes.hpp"
#include "surveillance/throughs/disposition.hpp"
#include "surveillance/throughs/through_lead.hpp"

namespace tapewatch {
namespace {

bool is_sweep_print(const Trade& print) {
  return print.condition == 'S' && is_named(print.instrument) &&
         judgement_by_type(print) == Judgement::judged;
}

bool is_iso_auction_print(const Trade& print) {
  return is_iso_print(print.condition) && is_auction_print(print.condition);
}

/// The order on that side of a print. An ISO print is never laid at the door of an order that is
/// known not to be one.
TicketRef order_behind(const Print& print, Side side) {
  const auto found = std::ranges::find_if(print.tickets, [&](const TicketRef& ticket) {
    if (ticket->order.side != side || ticket->order.id.empty()) return false;
    if (ticket->role == TicketRole::unseen) return is_named(ticket->order.instrument);
    const bool took_as_iso = ticket->order.flags.has(OrderFlag::iso) && ticket->order.tif == TimeInForce::ioc;
    return took_as_iso || !is_iso_print(print.trade.condition);
  });
  return found == print.tickets.end() ? nullptr : *found;
}

/// A cross stands on both sides of the market, so it answers for the quotes on both.
bool answers_for(const Ticket& ticket, Side side) { return ticket.cross || ticket.order.side == side; }

const Order* entering_order(const EventBody& body) {
  if (const auto* cross = std::get_if<Cross>(&body)) return &cross->agency;
  return std::get_if<Order>(&body);
}

}  // namespace

void ThroughFinder::on_event(const Event& event) {
  if (const auto* print = std::get_if<Trade>(&event.body)) {
    if (print->venue != context_.market.home_venue()) return on_away_print(event, *print);
    if (judgement_by_type(*print) == Judgement::judged) remember_quotes(print->instrument, event.time);
  } else if (const Order* order = entering_order(event.body)) {
    on_iso(event, *order, std::nullopt);
  } else if (const auto* route = std::get_if<Route>(&event.body)) {
    on_route(event, *route);
  } else if (const auto* cancel = std::get_if<Cancel>(&event.body)) {
    open_routes_.on_cancel(*cancel);
  } else if (const auto* replace = std::get_if<Replace>(&event.body)) {
    if (const auto added = open_routes_.on_replace(*replace)) on_iso(event, added->order, added->venue);
  } else if (const auto* report = std::get_if<Report>(&event.body)) {
    open_routes_.on_report(*report);
    judge_.note_report(*report, event.time);
  }
}

void ThroughFinder::on_outcome(const Outcome& outcome) {
  if (const auto* print = std::get_if<Print>(&outcome)) on_home_print(*print);
  if (const auto* fill = std::get_if<Fill>(&outcome)) on_fill(*fill);
  if (const auto* event = std::get_if<OrderEvent>(&outcome); event && event->kind == OrderEventKind::posted)
    on_posted(*event);
}

void ThroughFinder::finish() {
  const PrintTotals totals = census_.totals(context_.market);
  for (const CrossedSeries& series : totals.crossed) {
    context_.market.health().note_crossed_book(series.instrument, {series.prints, series.crossed});
  }
  sink_.on_print_totals(totals);
}

std::optional<Execution> ThroughFinder::admit(const Trade& print, Timestamp time, bool is_of_an_auction) {
  const MarketState& market = context_.market;
  Judgement judgement = judgement_by_type(print);
  const bool shows_coverage = judgement == Judgement::other_type && !coverage_.prints_beside_quotes;
  const auto series =
      judgement == Judgement::judged || shows_coverage ? option_series(print.instrument) : std::nullopt;
  if (!series) {
    census_.count(print, judgement == Judgement::judged ? Judgement::not_a_series : judgement);
    return std::nullopt;
  }

  Execution execution = execution_of(print, *series, time);
  const bool arrives_now = print.venue != market.home_venue() && execution.time == time;
  execution.market = arrives_now ? market.quotes(*series) : quotes_at(*series, execution.time);
  if (has_away_quote(execution.market, print.venue)) coverage_.prints_beside_quotes = true;
  if (judgement == Judgement::judged) {
    judgement = is_of_an_auction && !execution.is_iso()
                    ? Judgement::auction
                    : judgement_by_market(market, *series, print.venue, execution.time, execution.market);
  }
  census_.count(print, judgement);
  if (judgement != Judgement::judged) return std::nullopt;
  census_.count_book(*series, is_crossed_market(execution.market, execution.time, context_.settings()));
  return execution;
}

bool ThroughFinder::admit(Execution& execution) {
  execution.market = quotes_at(execution.series, execution.time);
  return judgement_by_market(context_.market, execution.series, execution.traded.venue, execution.time,
                             execution.market) == Judgement::judged;
}

void ThroughFinder::on_away_print(const Event& event, const Trade& print) {
  if (copies_.is_copy(event, print)) return;
  if (is_sweep_print(print)) {
    judge_.note_iso_print(*option_series(print.instrument),
                          {event.time, print.price, print.size, event.source, print.venue});
  }
  std::optional<Execution> execution = admit(print, event.time, false);
  if (!execution) return;
  execution->sightings = {{event.time, event.feed, event.channel, event.source}};
  for (const Side side : both_sides) submit(*execution, side, nullptr);
}

void ThroughFinder::on_route(const Event& event, const Route& route) {
  on_iso(event, route.order, route.venue);
  if (const auto series = option_series(route.order.instrument)) open_routes_.add(route, *series);
}

void ThroughFinder::on_iso(const Event& event, const Order& order, std::optional<Venue> routed_to) {
  const std::optional<SeriesId> series =
      order.flags.has(OrderFlag::iso) ? option_series(order.instrument) : std::nullopt;
  if (!series) return;
  const Venue venue = routed_to.value_or(context_.market.home_venue());
  remember_quotes(order.instrument, event.time);
  const std::vector<VenueQuote> quotes = quotes_at(*series, event.time);
  if (has_away_quote(quotes, venue)) coverage_.isos_beside_quotes = true;

  const auto ticket =
      std::make_shared<const Ticket>(Ticket{order, TicketRole::order, event.time, event.source});
  const bool is_crossed = is_crossed_market(quotes, event.time, context_.settings());
  const Bbo own = is_crossed ? own_at_home(order) : Bbo{};
  if (!judge_.note_sent({ticket, *series, venue, routed_to.has_value(), own})) return;
  // With no venue known, its own target's quote would seem to be passed.
  if (!routed_to || !order.price || venue == Venue::unknown) return;
  Execution execution{.series = *series,
                      .kind = ExecutionKind::iso,
                      .time = event.time,
                      .price = *order.price,
                      .traded = {event.time, venue, order.instrument, *order.price, order.size},
                      .sightings = {{event.time, event.feed, event.channel, event.source}},
                      .form = ExecutionForm::routed};
  if (admit(execution)) submit(execution, order.side, ticket);
}

Bbo ThroughFinder::own_at_home(const Order& order) const {
  Bbo own;
  if (!home_book_) return own;
  const Settings& settings = context_.settings();
  for (const Exchange::Resting& resting : home_book_(order.instrument)) {
    if (!resting.displayed ||
        settings.group_of(resting.ticket->order.member) != settings.group_of(order.member))
      continue;
    std::optional<Level>& best = own[resting.side];
    if (!best) best = Level{resting.price};
    if (best->price == resting.price) best->size += resting.size;
  }
  return own;
}

/// What is left of a day ISO is displayed whatever the other venues show, so it too vouches for a sweep.
void ThroughFinder::on_posted(const OrderEvent& posted) {
  const Ticket& ticket = *posted.ticket;
  const Order& order = ticket.order;
  if (!order.flags.has(OrderFlag::iso) || posted.time != ticket.received || !order.price) return;
  // A replacement vouches for a new sweep only if it reaches further.
  const auto replaced = rested_limits_.extract(std::pair(order.member, ticket.replaces));
  rested_limits_[std::pair(order.member, order.id)] = *order.price;
  if (replaced && !beyond(order.side, *order.price, replaced.mapped())) return;
  const std::optional<SeriesId> series = option_series(order.instrument);
  if (!series) return;
  Execution execution{
      .series = *series,
      .kind = ExecutionKind::iso,
      .time = posted.time,
      .price = *order.price,
      .traded = {posted.time, context_.market.home_venue(), order.instrument, *order.price, posted.size},
      .basis = Basis::modelled,
      .form = ExecutionForm::rested};
  if (admit(execution)) submit(execution, order.side, posted.ticket);
}

void ThroughFinder::on_home_print(const Print& print) {
  const Trade& trade = print.trade;
  context_.market.health().note_home_print(print.underlying);
  if (is_sweep_print(trade)) {
    const Source source = print.sightings.empty() ? Source{} : print.sightings.front().source;
    judge_.note_iso_print(*option_series(trade.instrument),
                          {print.time, trade.price, trade.size, source, trade.venue});
  }
  std::optional<Execution> admitted = admit(trade, print.time, !print.auction_id.empty());
  if (!admitted) return;
  Execution& execution = *admitted;
  execution.auction_id = print.auction_id;
  execution.sightings = print.sightings;
  if (execution.kind == ExecutionKind::iso_prime) return on_iso_prime_print(std::move(execution), print);

  if (print.tickets.empty() && execution.is_iso()) return on_anonymous_iso_print(std::move(execution));

  BySide<bool> judged_as_a_fill;
  for (const TicketRef& ticket : print.tickets) {
    if (!is_sweeping(*ticket, print.time)) continue;
    judge_.note_print_of(ticket, {execution.traded, print.sightings});
    for (const Side side : both_sides) judged_as_a_fill[side] |= answers_for(*ticket, side);
  }
  for (const Side side : both_sides) {
    if (!judged_as_a_fill[side]) submit(execution, side, order_behind(print, side));
  }
}

/// The model links no print to an ISO that it filled at another price, or not at all. Once the prints that
/// it can link are in, this one is taken for the fill of an ISO that has that much unaccounted for.
void ThroughFinder::on_anonymous_iso_print(Execution execution) {
  const Timestamp links_known = execution.time + context_.settings().input.link_ms + context_.outcome_delay();
  context_.timers.after(links_known, [this, printed = std::move(execution)]() mutable {
    for (const Side side : both_sides) {
      printed.side = side;
      submit(printed, side, judge_.claim_for_home_order(printed));
    }
  });
}

/// A series runs one auction at a time. So the print is that of the ISO PRIME that ended with it, even
/// if responses that were not captured gave it a price that no modelled fill has.
void ThroughFinder::on_iso_prime_print(Execution execution, const Print& print) {
  const Milliseconds link = context_.settings().input.link_ms;
  const BySide<TicketRef> behind{order_behind(print, Side::buy), order_behind(print, Side::sell)};
  const Timestamp fills_known = print.time + link + context_.outcome_delay();
  context_.timers.after(fills_known, [this, link, behind, printed = std::move(execution)] {
    const Timestamp time = printed.traded.time;
    const auto last = iso_prime_fills_.upper_bound({printed.series, time + link});
    const auto first = iso_prime_fills_.lower_bound({printed.series, time - link});
    if (first != last) return judge_.note_print_of(first->second, {printed.traded, printed.sightings});
    for (const Side side : both_sides) submit(printed, side, behind[side]);
  });
}

void ThroughFinder::remember_iso_prime_fill(SeriesId series, const Fill& fill) {
  const std::pair key(series, fill.time);
  if (!iso_prime_fills_.emplace(key, fill.ticket).second) return;
  context_.timers.after(fill.time + 3 * context_.outcome_delay(),
                        [this, key] { iso_prime_fills_.erase(key); });
}

void ThroughFinder::on_fill(const Fill& fill) {
  const Ticket& ticket = *fill.ticket;
  if (!is_sweeping(ticket, fill.time)) return;
  const std::optional<SeriesId> series = option_series(ticket.order.instrument);
  if (!series) return;

  const bool is_prime = ticket.cross == CrossMechanism::prime;
  if (is_prime) remember_iso_prime_fill(*series, fill);
  Execution execution{.series = *series,
                      .kind = is_prime ? ExecutionKind::iso_prime : ExecutionKind::iso,
                      .time = is_prime ? ticket.received : fill.time,
                      .price = is_prime ? ticket.order.price.value_or(fill.price) : fill.price,
                      .traded = traded_in(fill, context_.market.home_venue()),
                      .auction_id = fill.auction_id,
                      .basis = fill.basis,
                      .sightings = fill.sightings};
  if (!admit(execution)) return;
  for (const Side side : both_sides) {
    if (answers_for(ticket, side)) submit(execution, side, fill.ticket);
  }
}

Execution ThroughFinder::execution_of(const Trade& print, SeriesId series, Timestamp time) const {
  Execution execution{.series = series, .time = time, .price = print.price, .traded = traded_in(print, time)};
  if (is_iso_auction_print(print)) {
    execution.kind = ExecutionKind::iso_prime;
    if (runs_prime(print.venue)) execution.time -= context_.settings().rules.prime_ms;
  } else if (is_iso_print(print.condition)) {
    execution.kind = ExecutionKind::iso;
  }
  return execution;
}

void ThroughFinder::submit(const Execution& execution, Side side, const TicketRef& order) {
  const VenueQuote* best = best_quote(execution.market, opposite(side));
  if (best == nullptr || !beyond(side, execution.price, best->sides[opposite(side)]->price)) return;

  Execution from_side = execution;
  from_side.side = side;
  from_side.traded.ticket = order;
  judge_.submit(std::move(from_side));
}

void ThroughFinder::remember_quotes(const Instrument& instrument, Timestamp time) {
  const Settings& settings = context_.settings();
  const Timestamp needed_from = time - settings.rules.prime_ms - 2 * context_.outcome_delay();
  while (!found_quotes_.empty() && found_quotes_.begin()->first.first < needed_from) {
    found_quotes_.erase(found_quotes_.begin());
  }
  const std::optional<SeriesId> series = option_series(instrument);
  if (series && !found_quotes_.contains({time, *series})) {
    found_quotes_.emplace(std::pair(time, *series), context_.market.quotes(*series));
  }
}

std::vector<VenueQuote> ThroughFinder::quotes_at(SeriesId series, Timestamp time) const {
  const auto found = found_quotes_.find({time, series});
  return found == found_quotes_.end() ? context_.market.quotes_at(series, time) : found->second;
}

std::optional<SeriesId> ThroughFinder::option_series(const Instrument& instrument) const {
  if (const auto* symbol = std::get_if<OptionSymbol>(&instrument)) return context_.market.id_of(*symbol);
  if (const auto* product = std::get_if<ProductId>(&instrument)) return context_.market.id_of(*product);
  return std::nullopt;
}

/// An ISO vouches for the market at its entry. What is left of a day ISO rests as any order does, and
/// a correction hours later says nothing about the market of its own time.
bool ThroughFinder::is_sweeping(const Ticket& ticket, Timestamp time) const {
  if (!ticket.order.flags.has(OrderFlag::iso) || ticket.role == TicketRole::contra) return false;
  const Settings& settings = context_.settings();
  const Milliseconds auction =
      ticket.cross == CrossMechanism::prime ? settings.rules.prime_ms : Milliseconds{};
  return time - ticket.received <= auction + 2 * settings.input.link_ms;
}

}  // namespace tapewatch
