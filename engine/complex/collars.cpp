#include "engine/complex/collars.hpp"

#include <fmt/core.h>

#include "engine/protections/collar.hpp"
#include "engine/protections/floors.hpp"

namespace tapewatch::matching {
namespace {

Price reported_collar(VenueDay& day, const LiveOrder& order, PriceLimit limit) {
  const Price price = order.own(limit.price);
  day.outcomes.limited(order, std::move(limit));
  return price;
}

}  // namespace

std::optional<PriceLimit> collar_on_offer(const VenueDay& day, const StrategyBook& book,
                                          const LiveOrder& order) {
  if (!book.market().is_free()) return std::nullopt;
  return market_collar(order.terms().side, order.own(book.legs().national()),
                       collar_terms(order.terms().instrument, day.market));
}

void assign_collar(VenueDay& day, const StrategyBook& book, LiveOrder& order) {
  if (auto collar = collar_on_offer(day, book, order))
    order.collar = reported_collar(day, order, std::move(*collar));
}

void assign_temporary_collar(VenueDay& day, LiveOrder& order, Price auction_start_price) {
  order.temporary_collar =
      reported_collar(day, order,
                      temporary_collar(order.terms().side, order.own(auction_start_price),
                                       collar_terms(order.terms().instrument, day.market)));
}

void step_collar(VenueDay& day, LiveOrder& order) {
  order.collar = reported_collar(day, order,
                                 stepped_collar(order.terms().side, order.own(*order.collar),
                                                collar_terms(order.terms().instrument, day.market)));
}

void adopt_collar(VenueDay& day, LiveOrder& order, Price announced) {
  const Price price = order.own(announced);
  const Why why{record_rule, fmt::format("collar {}, as the exchange announced it", to_string(price))};
  order.collar = reported_collar(day, order, {CollarKind::mpc, order.terms().side, price, price, why});
}

void report_kept_collars(VenueDay& day, const LiveOrder& successor) {
  const Side side = successor.terms().side;
  for (const auto& [kind, collar] :
       {std::pair(CollarKind::mpc, successor.collar), {CollarKind::tmpc, successor.temporary_collar}}) {
    if (!collar) continue;
    const Price price = successor.own(*collar);
    const bool is_temporary = kind == CollarKind::tmpc;
    const Why why{is_temporary ? "518.05(f)(4)" : "518.05(f)(3)",
                  fmt::format("{}collar {}, assumed kept from order {}", is_temporary ? "temporary " : "",
                              to_string(price), successor.ticket()->replaces)};
    day.outcomes.limited(successor,
                         {kind, side, price, advance(opposite(side), price, day.rules.mpc_setting), why});
  }
}

std::optional<PriceLimit> own_floor(VenueDay& day, const StrategyBook& book, const LiveOrder& order) {
  if (!book.floor()) return std::nullopt;
  return strategy_floor(std::get<Strategy>(order.terms().instrument).legs, day.market);
}

void cancel_at_collar(OpenOrders& open_orders, LiveOrder& order, std::string_view cause) {
  const std::string detail = fmt::format("it would trade or post beyond its collar {}; {}",
                                         to_string(order.own(*order.collar)), cause);
  open_orders.cancel(order, {"collar", {"518.05(f)(5)", detail}});
}

}  // namespace tapewatch::matching
