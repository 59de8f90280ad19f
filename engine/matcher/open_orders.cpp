#include "engine/matcher/open_orders.hpp"

#include <algorithm>
#include <cassert>

namespace tapewatch::matching {

void sort_by_time(OrderList& orders) {
  std::sort(orders.begin(), orders.end(),
            [](const LiveOrder* a, const LiveOrder* b) { return a->sequence < b->sequence; });
  orders.erase(std::unique(orders.begin(), orders.end()), orders.end());
}

bool OpenOrders::empty() const {
  return book_.empty() &&
         std::all_of(by_standing_.begin(), by_standing_.end(), [](const auto& set) { return set.empty(); });
}

OrderList OpenOrders::with(std::initializer_list<Standing> standings) const {
  OrderList orders;
  for (const Standing standing : standings) {
    for (const auto& [sequence, order] : by_standing_[index(standing)]) orders.push_back(order);
  }
  return orders;
}

OrderList OpenOrders::all() const {
  OrderList orders = with({Standing::deferred, Standing::managed, Standing::capped, Standing::in_auction});
  for (const Side side : both_sides) {
    const OrderList resting = book_.reaching(side, std::nullopt);
    orders.insert(orders.end(), resting.begin(), resting.end());
  }
  sort_by_time(orders);
  return orders;
}

void OpenOrders::set_standing(LiveOrder& order, Standing standing) {
  if (order.standing == standing) return;
  by_standing_[index(order.standing)].erase(order.sequence);
  order.standing = standing;
  if (standing != Standing::none) by_standing_[index(standing)].emplace(order.sequence, &order);
}

void OpenOrders::move(LiveOrder& order, std::optional<Price> price, Display display) {
  if (order.book_price == price && order.display == display) return;
  if (order.book_price) book_.remove(order);
  order.book_price = price;
  order.display = display;
  if (price) book_.add(order);
}

void OpenOrders::post(LiveOrder& order, Price price, Why why, Display display) {
  move(order, price, display);
  if (order.reported_price == price) return;
  order.reported_price = price;
  day_.outcomes.posted(order, std::move(why));
}

void OpenOrders::rest_quote(QuoteSide& quote) {
  assert(!quote.book_price && quote.standing == Standing::none);
  quote.book_price = *quote.limit;
  quote.display = Display::shown;
  book_.add(quote);
}

void OpenOrders::resize(LiveOrder& order, Quantity open) {
  assert(open >= 0);
  if (open == 0) {
    if (order.book_price) book_.remove(order);
    order.book_price.reset();
    order.display = Display::shown;
    set_standing(order, Standing::none);
    order.ended = day_.now;
  }
  if (order.book_price) {
    book_.resize(order, open);
  } else {
    order.open = open;
  }
}

void OpenOrders::fill(LiveOrder& order, Liquidity liquidity, TicketRef contra, const Match& match) {
  assert(match.size > 0 && match.size <= order.open);
  assert(within(order.side, match.price, order.limit));
  assert(day_.now >= order.ticket()->received);
  order.filled += match.size;
  resize(order, order.open - match.size);
  day_.outcomes.filled(order, liquidity, std::move(contra), match);
}

void OpenOrders::trade(LiveOrder* taker, LiveOrder* maker, const Match& match) {
  assert(taker == nullptr || maker == nullptr || taker->side != maker->side);
  day_.outcomes.begin_execution();
  if (taker != nullptr) fill(*taker, Liquidity::takes, maker != nullptr ? maker->ticket() : nullptr, match);
  if (maker != nullptr) fill(*maker, Liquidity::makes, taker != nullptr ? taker->ticket() : nullptr, match);
}

void OpenOrders::end(OrderEventKind kind, LiveOrder& order, Ruling ruling) {
  day_.outcomes.ended(kind, order, std::move(ruling));
  order.withdrawn = true;
  resize(order, 0);
}

}  // namespace tapewatch::matching
