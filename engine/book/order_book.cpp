#include "engine/book/order_book.hpp"

#include <algorithm>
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

void OrderBook::add_to_level(LiveOrder& order) {
  PriceLevel& level = levels_[order.side][best_first(order.side, *order.book_price)];
  assert(level.orders.empty() || level.all.price == order.book_price);
  assert(!level.orders.contains(rank_of(order)));
  level.orders.emplace(rank_of(order), &order);
  level.count(order, order.open);
}

void OrderBook::remove_from_level(LiveOrder& order) {
  auto& levels = levels_[order.side];
  const auto level = levels.find(best_first(order.side, *order.book_price));
  assert(level != levels.end() && level->second.orders.contains(rank_of(order)));
  level->second.orders.erase(rank_of(order));
  level->second.count(order, -order.open);
  assert(!level->second.orders.empty() || level->second.all.size == 0);
  if (level->second.orders.empty()) levels.erase(level);
}

void OrderBook::resize(LiveOrder& order, Quantity open) {
  if (order.is_quote()) {
    order.open = open;
    return quotes_[order.side].resize(as_quote(order), open);
  }
  PriceLevel& level = levels_[order.side].at(best_first(order.side, *order.book_price));
  level.orders.erase(rank_of(order));
  level.count(order, open - order.open);
  order.open = open;
  level.orders.emplace(rank_of(order), &order);
}

std::optional<Price> OrderBook::best_price(Side side) const {
  const std::optional<Price> quoted = quotes_[side].best_price();
  if (levels_[side].empty()) return quoted;
  const Price ordered = levels_[side].begin()->second.all.price;
  return more_aggressive(side, ordered, quoted.value_or(ordered));
}

std::optional<Level> OrderBook::best(Side side) const {
  if (levels_[side].empty()) return quotes_[side].best();
  return best_of(side, levels_[side].begin()->second.all, quotes_[side].best());
}

bool OrderBook::reaches(Side side, Price price) const {
  return quotes_[side].reaches(price) ||
         (!levels_[side].empty() && !beyond(side, price, levels_[side].begin()->second.all.price));
}

bool OrderBook::is_crossed() const {
  return (!quotes_.bid.empty() && reaches(Side::sell, *quotes_.bid.best_price())) ||
         (!levels_.bid.empty() && reaches(Side::sell, levels_.bid.begin()->second.all.price));
}

std::optional<Level> OrderBook::best_displayed(Side side) const {
  for (const auto& [key, level] : levels_[side]) {
    if (level.displayed.size > 0) return best_of(side, level.displayed, quotes_[side].best_displayed());
  }
  return quotes_[side].best_displayed();
}

Level OrderBook::displayed_at(Side side, Price price) const {
  Level shown{price, quotes_[side].displayed_at(price)};
  const auto& levels = levels_[side];
  const Price key = best_first(side, price);
  // The price asked about is the published one, which is mostly the best or else not on the book.
  if (levels.empty() || key < levels.begin()->first || key > levels.rbegin()->first) return shown;
  const auto level = key == levels.begin()->first ? levels.begin() : levels.find(key);
  if (level == levels.end()) return shown;
  shown.size += level->second.displayed.size;
  shown.customer_size = level->second.displayed.customer_size;
  return shown;
}

std::optional<Price> OrderBook::next_worse_price(Side side, Price price) const {
  assert(quotes_[side].empty());
  const auto level = levels_[side].upper_bound(best_first(side, price));
  if (level == levels_[side].end()) return std::nullopt;
  return level->second.all.price;
}

LiveOrder* OrderBook::first(Side side) const {
  assert(quotes_[side].empty());
  return levels_[side].empty() ? nullptr : levels_[side].begin()->second.orders.begin()->second;
}

Claims OrderBook::claims_at(Side side, Price price, Quantity quantity) const {
  Claims claims;
  constexpr std::size_t usual_most = 8;
  claims.listed.reserve(usual_most);
  // Quotes are listed in full, because the caller may move some to a lower tier.
  for (const RestingQuotes::Slot& slot : quotes_[side].slots()) {
    if (slot.key == best_first(side, price)) claims.listed.push_back(claim_of(*slot.quote, price));
  }
  const auto found = levels_[side].find(best_first(side, price));
  if (found == levels_[side].end()) return claims;
  const PriceLevel& level = found->second;
  claims.unlisted = level.sizes;
  // Those who get something are always the first of their tier, and each uses up at least `least_use`.
  ByTier<Quantity> used;
  for (auto entry = level.orders.begin(); entry != level.orders.end();) {
    LiveOrder& order = *entry->second;
    if (used[order.tier] >= quantity) {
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
  const auto ranks_ahead = [&](const LiveOrder* a, const LiveOrder* b) {
    return a->book_price != b->book_price ? beyond(side, *a->book_price, *b->book_price)
                                          : rank_of(*a) < rank_of(*b);
  };
  for (const RestingQuotes::Slot& slot : quotes_[side].slots()) {
    if (slot.key != RestingQuotes::off_book &&
        within(opposite(side), best_first(side, slot.key), contra_limit))
      orders.insert(std::ranges::upper_bound(orders, slot.quote, ranks_ahead), slot.quote);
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
