#include "surveillance/throughs/through_finder.hpp"

#include <algorithm>

#include "surveillance/national_quotes.hpp"

namespace tapewatch {
namespace {

/// Regular and ISO prints must respect protected quotes. Every other type is exempt.
bool is_bound_by_quotes(const Trade& print) {
  return print.action == TradeAction::trade &&
         (is_regular_print(print.condition) || is_iso_print(print.condition));
}

bool is_iso_auction_print(const Trade& print) {
  return is_iso_print(print.condition) && is_auction_print(print.condition);
}

bool is_outside(const Bbo& national, Price price) {
  return (national.ask && price > national.ask->price) || (national.bid && price < national.bid->price);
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
    if (!is_bound_by_quotes(*print)) return;
    if (print->venue == context_.market.home_venue()) return remember_quotes(print->instrument, event.time);
    if (const auto series = option_series(print->instrument)) on_away_print(event, *print, *series);
  } else if (const Order* order = entering_order(event.body); order && order->flags.has(OrderFlag::iso)) {
    remember_quotes(order->instrument, event.time);
  }
}

void ThroughFinder::on_outcome(const Outcome& outcome) {
  if (const auto* print = std::get_if<Print>(&outcome)) on_home_print(*print);
  if (const auto* fill = std::get_if<Fill>(&outcome)) on_fill(*fill);
}

void ThroughFinder::on_away_print(const Event& event, const Trade& print, SeriesId series) {
  if (is_iso_print(print.condition)) {
    judge_.note_iso_print(series, print.venue, {event.time, print.price, print.size, event.source});
  }
  // Nearly every print of the day ends here.
  const bool judged_now = !is_iso_auction_print(print);
  if (judged_now && !is_outside(context_.market.national(series), print.price)) return;

  Execution execution = execution_of(print, series, event.time);
  execution.sightings = {{event.time, event.feed, event.channel, event.source}};
  execution.market = context_.market.quotes_at(series, judged_now ? never : execution.time);
  for (const Side side : both_sides) submit(execution, side, nullptr);
}

void ThroughFinder::on_home_print(const Print& print) {
  const Trade& trade = print.trade;
  const std::optional<SeriesId> series = option_series(trade.instrument);
  if (!series || !is_bound_by_quotes(trade)) return;
  if (is_iso_print(trade.condition)) {
    const Source source = print.sightings.empty() ? Source{} : print.sightings.front().source;
    judge_.note_iso_print(*series, trade.venue, {print.time, trade.price, trade.size, source});
  } else if (!print.auction_id.empty()) {
    return;
  }

  Execution execution = execution_of(trade, *series, print.time);
  execution.auction_id = print.auction_id;
  execution.sightings = print.sightings;
  execution.market = quotes_at(*series, execution.time);
  if (execution.kind == ExecutionKind::iso_prime) return on_iso_prime_print(std::move(execution), print);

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
  execution.market = quotes_at(*series, execution.time);
  for (const Side side : both_sides) {
    if (answers_for(ticket, side)) submit(execution, side, fill.ticket);
  }
}

Execution ThroughFinder::execution_of(const Trade& print, SeriesId series, Timestamp time) const {
  Execution execution{.series = series, .time = time, .price = print.price, .traded = traded_in(print, time)};
  if (is_iso_auction_print(print)) {
    execution.kind = ExecutionKind::iso_prime;
    execution.time -= context_.settings().rules.prime_ms;
  } else if (is_iso_print(print.condition)) {
    execution.kind = ExecutionKind::iso;
  }
  return execution;
}

void ThroughFinder::submit(const Execution& execution, Side side, const TicketRef& order) {
  const VenueQuote* best = best_quote(execution.market, opposite(side));
  if (best == nullptr || !beyond(side, execution.price, best->sides[opposite(side)]->price)) return;
  const Series& series = context_.market.series(execution.series);
  if (execution.time < series.open || execution.time > series.close) return;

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
