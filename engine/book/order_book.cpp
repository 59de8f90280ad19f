#include "engine/book/order_book.hpp"

#include <cassert>
#include <limits>

namespace tapewatch::matching {

OrderBook::Rank OrderBook::rank_of(const LiveOrder& order) {
  return {order.tier, order.tier == Tier::priority_customer ? 0 : -order.open, order.sequence};
}

void OrderBook::PriceLevel::count(const LiveOrder& order, Quantity change) {
  const auto add_to = [&](Level& level) {
    level.price = *order.book_price;
    level.size += change;
    if (order.tier == Tier::priority_customer) level.customer_size += change;
  };
  sizes[order.tier] += change;
  add_to(all);
  if (order.display == Display::shown) add_to(displayed);
  assert(sizes[order.tier] >= 0 && 0 <= displayed.size && displayed.size <= all.size);
}

void OrderBook::add(LiveOrder& order) {
  PriceLevel& level = levels_[order.side][best_first(order.side, *order.book_price)];
  assert(level.orders.empty() || level.all.price == order.book_price);
  assert(!level.orders.contains(rank_of(order)));
  level.orders.emplace(rank_of(order), &order);
  level.count(order, order.open);
  if (!order.is_quote()) ++order_count_;
}

void OrderBook::remove(LiveOrder& order) {
  auto& levels = levels_[order.side];
  const auto level = levels.find(best_first(order.side, *order.book_price));
  assert(level != levels.end() && level->second.orders.contains(rank_of(order)));
  level->second.orders.erase(rank_of(order));
  level->second.count(order, -order.open);
  assert(!level->second.orders.empty() || level->second.all.size == 0);
  if (level->second.orders.empty()) levels.erase(level);
  if (!order.is_quote()) --order_count_;
}

void OrderBook::resize(LiveOrder& order, Quantity open) {
  PriceLevel& level = levels_[order.side].at(best_first(order.side, *order.book_price));
  level.orders.erase(rank_of(order));
  level.count(order, open - order.open);
  order.open = open;
  level.orders.emplace(rank_of(order), &order);
}

std::optional<Level> OrderBook::best(Side side) const {
  if (levels_[side].empty()) return std::nullopt;
  return levels_[side].begin()->second.all;
}

bool OrderBook::is_crossed() const {
  const std::optional<Level> bid = best(Side::buy);
  const std::optional<Level> offer = best(Side::sell);
  return bid && offer && bid->price >= offer->price;
}

std::optional<Level> OrderBook::best_displayed(Side side) const {
  for (const auto& [key, level] : levels_[side]) {
    if (level.displayed.size > 0) return level.displayed;
  }
  return std::nullopt;
}

Level OrderBook::displayed_at(Side side, Price price) const {
  const auto level = levels_[side].find(best_first(side, price));
  return level == levels_[side].end() ? Level{price} : level->second.displayed;
}

std::optional<Price> OrderBook::next_worse_price(Side side, Price price) const {
  const auto level = levels_[side].upper_bound(best_first(side, price));
  if (level == levels_[side].end()) return std::nullopt;
  return level->second.all.price;
}

LiveOrder* OrderBook::first(Side side) const {
  return levels_[side].empty() ? nullptr : levels_[side].begin()->second.orders.begin()->second;
}

Claims OrderBook::claims_at(Side side, Price price, Quantity quantity) const {
  const auto found = levels_[side].find(best_first(side, price));
  if (found == levels_[side].end()) return {};
  const PriceLevel& level = found->second;
  Claims claims{.unlisted = level.sizes};
  // Those who get something are always the first of their tier, and each uses up at least
  // `least_use`. Quotes are listed in full, because the caller may move some to a lower tier.
  ByTier<Quantity> used;
  for (auto entry = level.orders.begin(); entry != level.orders.end();) {
    LiveOrder& order = *entry->second;
    if (used[order.tier] >= quantity && !order.is_quote()) {
      entry = level.orders.upper_bound({order.tier, std::numeric_limits<Quantity>::max()});
      continue;
    }
    const Quantity least_use = order.tier == Tier::priority_customer ? order.open : 1;
    used[order.tier] += least_use;
    claims.listed.push_back(claim_of(order, price));
    claims.unlisted[order.tier] -= order.open;
    ++entry;
  }
  return claims;
}

OrderList OrderBook::reaching(Side side, Bound contra_limit) const {
  OrderList orders;
  for (const auto& [key, level] : levels_[side]) {
    if (!within(opposite(side), level.all.price, contra_limit)) break;
    assert(orders.empty() || beyond(side, *orders.back()->book_price, level.all.price));
    for (const auto& [rank, order] : level.orders) orders.push_back(order);
  }
  return orders;
}

bool OrderBook::has_customer_reaching(Side side, Price price) const {
  for (const auto& [key, level] : levels_[side]) {
    if (beyond(side, price, level.all.price)) break;
    if (level.all.customer_size > 0) return true;
  }
  return false;
}

}  // namespace tapewatch::matching
