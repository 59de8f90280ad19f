#include "samples/simulator/venue/execution_publisher.hpp"

#include <algorithm>

#include "engine/market/net_market.hpp"

namespace tapewatch::sim {
namespace {

bool is_paired_on_entry(const Fill& fill) {
  return fill.ticket->cross && fill.ticket->cross != CrossMechanism::prime;
}

/// OPRA's trade type for a simple execution.
char simple_trade_type(const Fill& first) {
  if (first.contra && is_complex(first.contra->order.instrument)) return first.auction_id.empty() ? 'j' : 'l';
  const bool is_iso = first.ticket->order.flags.has(OrderFlag::iso);
  if (!first.auction_id.empty()) return is_iso ? 'b' : 'a';
  if (is_paired_on_entry(first)) return is_iso ? 'd' : 'c';
  return is_iso ? 'S' : 'I';
}

/// The same for a leg of a trade between two complex orders.
char leg_trade_type(const Fill& first) {
  if (std::ranges::any_of(legs_of(first.ticket->order.instrument), &Leg::is_stock)) return 'n';
  if (!first.auction_id.empty()) return 'g';
  return is_paired_on_entry(first) ? 'h' : 'f';
}

Report on_side(Report report, Side side) {
  report.side = side;
  return report;
}

}  // namespace

std::vector<Price> price_legs(std::span<const Leg> legs, std::vector<Price> values, Price net) {
  Quantity contracts = 0;
  for (const Leg& leg : legs) contracts += leg.ratio;
  const auto shortfall = [&] {
    Price rest = net;
    for (std::size_t i = 0; i < legs.size(); ++i) {
      rest -= leg_value(legs[i].side, legs[i].ratio, legs[i].is_stock(), values[i]);
    }
    return rest;
  };
  const Price share = round_down(shortfall() / contracts, 1_cents);
  for (std::size_t i = 0; i < legs.size(); ++i) values[i] = advance(legs[i].side, values[i], share);
  const auto single = static_cast<std::size_t>(std::ranges::find(legs, 1, &Leg::ratio) - legs.begin());
  values.at(single) = advance(legs[single].side, values.at(single), shortfall());
  return values;
}

void ExecutionPublisher::on_execution(std::span<const Fill> fills) {
  is_complex(fills.front().ticket->order.instrument) ? book_strategy(fills) : book_simple(fills);
}

void ExecutionPublisher::book_simple(std::span<const Fill> fills) {
  const Fill& first = fills.front();
  Report report = print(first, {.instrument = first.ticket->order.instrument,
                                .price = first.price,
                                .size = first.size,
                                .condition = simple_trade_type(first)});
  for (const Fill& fill : fills) reporter_.on_fill(*fill.ticket, on_side(report, *fill.side));
  // A fill that stands alone is against one leg of a complex order.
  report.is_leg = true;
  if (fills.size() == 1) reporter_.on_fill(*first.contra, on_side(report, opposite(*first.side)));
}

void ExecutionPublisher::book_strategy(std::span<const Fill> fills) {
  const Fill& first = fills.front();
  const bool legged = fills.size() == 1;
  const CanonicalForm form = canonical_form(first.ticket->order.instrument);
  const Price net = form.convert(first.price);
  Report report = print(
      first,
      {.instrument = form.instrument, .price = net, .size = first.size, .condition = legged ? 'L' : 'S'});
  for (const Fill& fill : fills) {
    report.price = fill.price;
    reporter_.on_fill(*fill.ticket, report);
  }
  if (legged) return;

  const std::vector<Leg> legs = legs_of(form.instrument);
  std::vector<Price> values;
  for (const Leg& leg : legs) {
    const SeriesId id = market_.id_of(leg.security);
    const Bbo away = leg.is_stock() ? market_.national(id) : market_.best_away(id);
    values.push_back(round_down((away.bid.value().price + away.ask.value().price) / 2, 1_cents));
  }
  const std::vector<Price> prices = price_legs(legs, std::move(values), net);
  for (std::size_t i = 0; i < legs.size(); ++i) book_leg(fills, legs[i], prices[i]);
}

void ExecutionPublisher::book_leg(std::span<const Fill> fills, const Leg& leg, Price price) {
  const Fill& first = fills.front();
  const Trade trade{.instrument = to_instrument(leg.security),
                    .price = price,
                    .size = first.size * leg.ratio,
                    .condition = leg_trade_type(first)};
  // A stock is printed elsewhere.
  Report report = leg.is_stock()
                      ? Report{.price = trade.price, .size = trade.size, .instrument = trade.instrument}
                      : print(first, trade);
  report.is_leg = true;
  for (const Fill& fill : fills) {
    const bool buys_strategy = canonical_form(fill.ticket->order.instrument).convert(*fill.side) == Side::buy;
    reporter_.on_fill(*fill.ticket, on_side(report, buys_strategy ? leg.side : opposite(leg.side)));
  }
}

Report ExecutionPublisher::print(const Fill& fill, Trade trade) {
  trade.venue = market_.home_venue();
  trade.trade_id = std::to_string(++last_trade_id_);
  const bool is_strategy = is_complex(trade.instrument);
  network_.miax(is_strategy ? Feed::ctom : Feed::tom).publish(encode::miax_message(network_.by_id(trade)));
  if (!is_strategy) network_.opra(trade.instrument).publish(trade);
  return {.price = trade.price,
          .size = trade.size,
          .trade_id = trade.trade_id,
          .auction_id = fill.auction_id,
          .instrument = trade.instrument};
}

}  // namespace tapewatch::sim
