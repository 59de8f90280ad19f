#include "engine/complex/auction_interest.hpp"

#include <algorithm>

#include "engine/auctions/prime.hpp"
#include "engine/protections/increment.hpp"

namespace tapewatch::matching {
namespace {

/// The orders whose place on the book, if any, may fall short of their reach.
OrderList waiting_orders(const OpenOrders& open_orders, Side side) {
  OrderList orders =
      open_orders.with({Standing::deferred, Standing::managed, Standing::capped, Standing::in_auction});
  std::erase_if(orders, [&](const LiveOrder* order) { return order->side != side || order->is_paired(); });
  return orders;
}

Bound auction_reach(const StrategyBook& book, const LiveOrder& order) {
  const Bound reach = book.reach(order);
  if (!book.market().stock) return reach;
  const Bound priceable = book.market().stock->net_range(book.seller_kind(order))[opposite(order.side)];
  return priceable
             ? tighter(order.side, reach, round_passively(order.side, *priceable, book.legs().price_step()))
             : reach;
}

// Assumed: a maker has a priority quote in a strategy if it has one in every option leg.
Tier cprime_tier(const StrategyLegs& legs, const LiveOrder& order) {
  if (order.tier != Tier::maker) return order.tier;
  for (std::size_t i = 0; i < legs.legs().size(); ++i) {
    const SeriesMatcher& leg = legs.matcher(i);
    if (!leg.book().is_stock() && !has_priority_quote(leg.book(), leg.maker_quotes(), order.terms().member)) {
      return Tier::professional;
    }
  }
  return Tier::priority_quote;
}

}  // namespace

std::optional<Price> best_reach(const StrategyBook& book, Side side) {
  std::optional<Price> best = price_of(book.open_orders().book().best(side));
  for (const LiveOrder* order : waiting_orders(book.open_orders(), side)) {
    const Bound reach = book.reach(*order);
    if (reach && (!best || beyond(side, *reach, *best))) best = reach;
  }
  return best;
}

std::vector<Claim> auction_interest(const StrategyBook& book, Side side, Price price,
                                    const PriceRange& allowed) {
  OrderList orders = waiting_orders(book.open_orders(), side);
  const OrderList resting = book.open_orders().book().reaching(side, price);
  orders.insert(orders.end(), resting.begin(), resting.end());
  sort_by_time(orders);
  std::vector<Claim> claims;
  for (LiveOrder* order : orders) {
    const Bound reach = tighter(side, auction_reach(book, *order), allowed[opposite(side)]);
    if (reach && within(side, price, reach) && contains(allowed, *reach))
      claims.push_back(claim_of(*order, *reach));
  }
  return claims;
}

void execute_cprime(StrategyBook& book, RunningAuction& auction) {
  PrimePair pair = prime_pair(book.open_orders());
  if (pair.agency == nullptr) return;
  const Price stop = auction.start_price();
  // Assumed: the stop price holds even if the legs have since moved past it.
  PriceRange allowed = book.market().tradable;
  for (const Side side : both_sides) {
    if (allowed[side]) allowed[side] = less_aggressive(side, *allowed[side], stop);
  }
  const auto can_trade = [&](const LiveOrder& order, Price price) {
    return book.can_price(*pair.agency, price) && book.can_price(order, price);
  };
  std::vector<Claim> interest = auction_interest(book, opposite(auction.side()), stop, allowed);
  std::erase_if(interest, [&](const Claim& claim) { return !can_trade(*claim.order, claim.price); });
  for (Claim& claim : interest) claim.tier = cprime_tier(book.legs(), *claim.order);
  std::erase_if(pair.contras, [&](const LiveOrder* contra) { return !can_trade(*contra, stop); });
  for (LiveOrder* contra : pair.contras) contra->limit = auction_reach(book, *contra);
  execute_prime(book.open_orders(), auction, *pair.agency,
                allocate_prime(auction, pair, std::move(interest)));
}

}  // namespace tapewatch::matching
