#include "engine/desk/blotter.hpp"

#include <algorithm>

namespace tapewatch::matching {

void sort_by_time(OrderList& orders) {
  std::sort(orders.begin(), orders.end(),
            [](const LiveOrder* a, const LiveOrder* b) { return a->sequence < b->sequence; });
  orders.erase(std::unique(orders.begin(), orders.end()), orders.end());
}

bool Blotter::empty() const {
  return book_.empty() &&
         std::all_of(by_standing_.begin(), by_standing_.end(), [](const auto& set) { return set.empty(); });
}

OrderList Blotter::with(std::initializer_list<Standing> standings) const {
  OrderList orders;
  for (const Standing standing : standings) {
    for (const auto& [sequence, order] : by_standing_[index(standing)]) orders.push_back(order);
  }
  return orders;
}

OrderList Blotter::all() const {
  OrderList orders = with({Standing::deferred, Standing::managed, Standing::capped, Standing::in_auction});
  for (const Side side : both_sides) {
    const OrderList resting = book_.reaching(side, std::nullopt);
    orders.insert(orders.end(), resting.begin(), resting.end());
  }
  sort_by_time(orders);
  return orders;
}

void Blotter::set_standing(LiveOrder& order, Standing standing) {
  if (order.standing == standing) return;
  by_standing_[index(order.standing)].erase(order.sequence);
  order.standing = standing;
  if (standing != Standing::settled) by_standing_[index(standing)].emplace(order.sequence, &order);
}

void Blotter::move(LiveOrder& order, std::optional<Price> price, Display display) {
  if (order.book_price == price && order.display == display) return;
  if (order.book_price) book_.remove(order);
  order.book_price = price;
  order.display = display;
  if (price) book_.add(order);
}

void Blotter::post(LiveOrder& order, Price price, Why why, Display display) {
  move(order, price, display);
  if (order.reported_price == price) return;
  order.reported_price = price;
  day_.journal.posted(order, std::move(why));
}

void Blotter::resize(LiveOrder& order, Quantity open) {
  if (open == 0) {
    move(order, std::nullopt);
    set_standing(order, Standing::settled);
    order.ended = day_.now;
  }
  if (order.book_price) {
    book_.resize(order, open);
  } else {
    order.open = open;
  }
}

void Blotter::fill(LiveOrder& order, Liquidity liquidity, TicketRef contra, const Match& match) {
  order.filled += match.size;
  resize(order, order.open - match.size);
  day_.journal.filled(order, liquidity, std::move(contra), match);
}

void Blotter::trade(LiveOrder* taker, LiveOrder* maker, const Match& match) {
  day_.journal.begin_execution();
  if (taker != nullptr) fill(*taker, Liquidity::takes, maker != nullptr ? maker->ticket : nullptr, match);
  if (maker != nullptr) fill(*maker, Liquidity::makes, taker != nullptr ? taker->ticket : nullptr, match);
}

void Blotter::end(OrderEventKind kind, LiveOrder& order, Ruling ruling) {
  day_.journal.ended(kind, order, std::move(ruling));
  order.withdrawn = true;
  resize(order, 0);
}

}  // namespace tapewatch::matching
