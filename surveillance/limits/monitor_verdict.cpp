#include "surveillance/limits/monitor_verdict.hpp"

#include "engine/protections/order_monitor.hpp"

namespace tapewatch {

std::optional<MonitorVerdict> monitor_verdict(const Ticket& ticket, const MarketState& market) {
  const Order& order = ticket.order;
  const std::vector<Leg> series = legs_of(order.instrument);
  if (series.size() != 1) return std::nullopt;
  const LowPriceBand band = low_price_band(market.settings(), market.trading_date());
  const Milliseconds link = market.settings().input.link_ms;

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
  return verdict;
}

}  // namespace tapewatch
