#include "surveillance/limits/monitor_verdict.hpp"

#include <algorithm>

#include "engine/protections/order_monitor.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {

namespace {

/// Rule 519(a) applies only while the series is open.
bool may_have_been_stopped(const MarketState& market, SeriesId id, Timestamp from, Timestamp to) {
  const Series& series = market.series(id);
  const UnderlyingState& state = market.underlying(series.underlying);
  bool is_stopped = from < series.open || (!state.halts.empty() && state.halts.front() <= to &&
                                           (state.halted || state.opened >= from));
  market.walk_back(id, market.home_venue(), [&](const VenueQuote& quote) {
    is_stopped = is_stopped || (quote.time <= to && market.is_stopped_by(id, quote));
    return quote.time > from;
  });
  return is_stopped;
}

std::string verdict_doubt(const Ticket& ticket, const MarketState& market, SeriesId id) {
  // An opening takes seconds, and is not modelled.
  constexpr std::chrono::minutes longest_opening{5};
  const std::vector<VenueQuote> quotes = market.quotes_at(id, ticket.received);
  if (ticket.received < market.series(id).open + longest_opening &&
      std::ranges::count(quotes, market.home_venue(), &VenueQuote::venue) == 0) {
    return "the home venue had not yet quoted the series, which may not have opened";
  }
  constexpr UnsourcedRule rule = UnsourcedRule::extended_width_classes;
  return !ticket.order.price && market.settings().is_a_guess(rule) ? guess_doubt(rule) : "";
}

}  // namespace

std::optional<MonitorVerdict> monitor_verdict(const Ticket& ticket, const MarketState& market) {
  const Order& order = ticket.order;
  const std::vector<Leg> series = legs_of(order.instrument);
  if (series.size() != 1) return std::nullopt;
  const LowPriceBand band = low_price_band(market.settings(), market.trading_date());
  const Milliseconds link = market.settings().input.link_ms;

  const std::optional<SeriesId> id = market.find(series.front().security);
  if (!id || may_have_been_stopped(market, *id, ticket.received - link, ticket.received + link))
    return std::nullopt;
  bool could_pass = false;
  std::optional<MonitorVerdict> verdict;
  each_national_market(market, series, ticket.received - link, ticket.received + link, [&](auto markets) {
    const Bbo& national = markets.front();
    std::optional<Why> why = order.price ? order_monitor_objection(order.side, *order.price, national, band)
                                         : market_width_objection(national);
    could_pass = could_pass || !why;
    if (could_pass) return;
    const Price excess = order.price ? abs(*order.price - national[opposite(order.side)]->price) : Price{};
    if (!verdict || excess < verdict->excess) verdict = {std::move(*why), excess};
  });
  if (could_pass) return std::nullopt;
  verdict->quotes = far_side_quotes(market, series, order.side, ticket.received);
  verdict->doubt = verdict_doubt(ticket, market, *id);
  return verdict;
}

}  // namespace tapewatch
