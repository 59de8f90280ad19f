#include "engine/complex/strategy_book.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "engine/matcher/rulings.hpp"

namespace tapewatch::matching {

Bound StrategyBook::own_limit(const LiveOrder& order) const {
  if (!floor() || floor()->restrains != order.side) return order.limit;
  return tighter(order.side, order.limit, floor()->price);
}

Bound StrategyBook::reach(const LiveOrder& order) const {
  const Side side = order.side;
  const Bound collared = tighter(side, own_limit(order), tighter(side, order.collar, order.temporary_collar));
  return order.has(OrderFlag::ixabbo) ? tighter(side, collared, market().away[opposite(side)]) : collared;
}

// Assumed, for Rule 518(c)(4): an order priced through the icEBBO rests there and follows it. An
// ixABBO order follows the ixABBO in the same way.
Bound StrategyBook::uncollared_price(const LiveOrder& order) const {
  if (!market().is_free()) return own_limit(order);
  const Side far = opposite(order.side);
  const Bound managed = tighter(order.side, own_limit(order), market().implied[far]);
  return order.has(OrderFlag::ixabbo) ? tighter(order.side, managed, market().away[far]) : managed;
}

Bound StrategyBook::resting_price(const LiveOrder& order) const {
  return tighter(order.side, uncollared_price(order), order.collar);
}

// Assumed: a market order with no icEBBO to end its steps waits at its collar for one.
bool StrategyBook::presses_on_collar(const LiveOrder& order) const {
  const Bound price = uncollared_price(order);
  return price && !within(order.side, *price, order.collar);
}

// Rule 518(c)(2)(iii).
bool StrategyBook::may_leg(const LiveOrder& order) const {
  return !order.is_response() && !order.has(OrderFlag::equote) && !order.has(OrderFlag::no_leg) &&
         !order.has(OrderFlag::post_only) && !order.legging_refuted;
}

bool StrategyBook::sells_stock(const LiveOrder& order) const {
  const Leg* stock = legs_.stock_leg();
  return stock != nullptr && stock->side != order.side;
}

StockSeller StrategyBook::seller_kind(const LiveOrder& order) const {
  return sells_stock(order) && order.terms().stock_mark == StockMark::short_sale ? StockSeller::short_seller
                                                                                 : StockSeller::unrestricted;
}

bool StrategyBook::can_price(const LiveOrder& order, Price price) const {
  return legs_.stock_leg() == nullptr || (market().stock && market().stock->split(price, seller_kind(order)));
}

std::string StrategyBook::stock_detail(const LiveOrder& a, const LiveOrder& b, Price price) const {
  if (!market().stock) return {};
  const LegPrices prices = market().stock->split(price, seller_kind(sells_stock(a) ? a : b)).value();
  return fmt::format("; assumed split: stock {}, options {}", to_string(prices.stock),
                     to_string(abs(prices.options)));
}

bool StrategyBook::is_marketable(const LiveOrder& order) const {
  const Side far = opposite(order.side);
  const Bound best = tighter(order.side, price_of(open_orders_.book().best(far)), market().implied[far]);
  return best && within(order.side, *best, reach(order));
}

std::string StrategyBook::short_of(const LiveOrder& order) const {
  const Side far = opposite(order.side);
  const Bound best = tighter(order.side, price_of(open_orders_.book().best(far)), market().implied[far]);
  if (!best || !within(order.side, *best, order.limit)) {
    return short_of_price(order.terms().side, best ? Bound(order.own(*best)) : std::nullopt);
  }
  return fmt::format("a price protection, or the market in a leg, kept it from {}",
                     to_string(order.own(*best)));
}

Claims StrategyBook::claims_at(const LiveOrder& order, Price level, Price price) const {
  const Side side = opposite(order.side);
  if (!can_price(order, price)) return {};
  const bool bars_short_sellers = market().stock && !market().stock->split(price, StockSeller::short_seller);
  if (!bars_short_sellers) return open_orders_.book().claims_at(side, level, order.open);
  Claims claims = open_orders_.book().claims_at(side, level, std::numeric_limits<Quantity>::max());
  std::erase_if(claims.listed, [&](const Claim& claim) { return !can_price(*claim.order, price); });
  return claims;
}

bool StrategyBook::match_on_book(LiveOrder& order) {
  const Side side = order.side;
  const OrderBook& book = open_orders_.book();
  const Bound furthest = tighter(side, reach(order), market().tradable[opposite(side)]);
  for (Bound level = price_of(book.best(opposite(side))); level;
       level = book.next_worse_price(opposite(side), *level)) {
    // The resting price, unless that would put a leg outside its market or ahead of a customer.
    const Price price = more_aggressive(side, *level, market().tradable[side].value_or(*level));
    if (!within(side, price, furthest)) break;
    const std::vector<Claim> grants = allocate(claims_at(order, *level, price), order.open);
    for (const Claim& grant : grants) {
      Why why = price == *level
                    ? Why{"518(c)(2)", "at the resting price; assumed priority; "}
                    : Why{"518(c)(3)(i)", "a leg improves on a Priority Customer; assumed priority; "};
      why.detail += explain(grant) + stock_detail(order, *grant.order, price);
      open_orders_.trade(&order, grant.order, {price, grant.granted, std::move(why)});
    }
    if (!grants.empty()) return true;
  }
  return false;
}

// The book is never worse than the legs where it may trade at all. Assumed: it wins a tie.
void StrategyBook::match(LiveOrder& order) {
  const Side far = opposite(order.side);
  while (order.open > 0) {
    if (match_on_book(order)) continue;
    if (!may_leg(order) || !market().leggable[far] ||
        !within(order.side, *market().implied[far], reach(order)))
      return;
    leg(order, std::min(order.open, legs_.legging_size(far)), {});
  }
}

void StrategyBook::leg(LiveOrder& order, Quantity units, std::string_view auction_id) {
  const Side far = opposite(order.side);
  const Price price = *market().implied[far];
  std::string detail = fmt::format("legged: {} =", to_string(order.own(price)));
  for (std::size_t i = 0; i < legs_.legs().size(); ++i) {
    const Leg& leg = legs_.legs()[i];
    detail += fmt::format(" {}{} x {}", (leg.side == Side::buy) != order.reversed ? '+' : '-', leg.ratio,
                          to_string(legs_.leg_level(i, far)->price));
  }
  day_.outcomes.begin_execution();
  open_orders_.fill(order, Liquidity::takes, nullptr,
                    {price, units, {"518(c)(2)(iii)", std::move(detail)}, auction_id});
  legs_.leg(far, units, order.ticket(), auction_id);
}

Why StrategyBook::why_posted(const LiveOrder& order, Price price) const {
  if (price == order.limit) return {"518(c)(2)", "at its limit"};
  const std::string own = to_string(order.own(price));
  if (price == own_limit(order))
    return {floor()->why.rule, fmt::format("at the {} price {}", name(floor()->kind), own)};
  if (price != uncollared_price(order)) return {posted_at_collar_rule, "at its collar " + own};
  if (price == market().implied[opposite(order.side)])
    return {"518(c)(4)", "assumed: managed at the icEBBO " + own};
  return {"518.05(d)", "assumed: managed at the ixABBO " + own};
}

Standing StrategyBook::post(LiveOrder& order) {
  const Bound price = resting_price(order);
  if (price) open_orders_.post(order, *price, why_posted(order, *price));
  if (presses_on_collar(order)) return Standing::capped;
  return price == own_limit(order) ? Standing::none : Standing::managed;
}

}  // namespace tapewatch::matching
