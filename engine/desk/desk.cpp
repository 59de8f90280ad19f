#include "engine/desk/desk.hpp"

#include <algorithm>
#include <utility>

namespace tapewatch::matching {
namespace {

/// Best first: by limit, then Priority Customers, then by time. `orders` is by time already.
OrderList in_priority(Side side, OrderList orders) {
  std::erase_if(orders, [&](const LiveOrder* order) { return order->side != side; });
  std::stable_sort(orders.begin(), orders.end(), [&](const LiveOrder* a, const LiveOrder* b) {
    if (a->book_price != b->book_price) return outbids(side, a->book_price, b->book_price);
    return a->tier == Tier::priority_customer && b->tier != Tier::priority_customer;
  });
  return orders;
}

}  // namespace

void Desk::enter(LiveOrder& order) {
  await_open_or_close();
  if (order.is_response() && !auction_) {
    blotter_.cancel(order, {"no_auction", {order_entry_rule, "no auction is running for it to respond to"}});
  } else if (order.terms().tif == TimeInForce::opening && is_open()) {
    blotter_.cancel(order, {"opening_only", {"516", "it is for the opening, which is over"}});
  } else {
    route(order);
  }
  settle();
}

void Desk::enter(LiveOrder& agency, LiveOrder& contra) {
  await_open_or_close();
  route(agency, contra);
  settle();
}

void Desk::withdraw(LiveOrder& order, Ruling ruling) {
  if (auction_) auction_->note_withdrawal(order);
  blotter_.cancel(order, std::move(ruling));
  wake();
}

void Desk::succeed(LiveOrder& successor) {
  const std::optional<Price> price = std::exchange(successor.book_price, std::nullopt);
  blotter_.set_standing(successor, std::exchange(successor.standing, Standing::settled));
  successor.reported_price.reset();
  if (price)
    blotter_.post(successor, *price, {order_entry_rule, "in the place of the order it replaces"},
                  successor.display);
  if (auction_ && successor.is_response()) auction_->note_response(successor);
}

void Desk::correct(LiveOrder& order, Quantity open) {
  wake();
  if (order.open > 0) return blotter_.resize(order, open);
  // A finished order comes back only where it would not trade again at once.
  const Bound price = resting_price(order);
  const Bound contra = price_of(blotter_.book().best(opposite(order.side)));
  if (!price || (contra && within(order.side, *contra, price)) || day_.now >= hours().close) return;
  make_room_for(order, *price);
  order.open = open;
  order.reported_price.reset();
  blotter_.post(order, *price, {record_rule, "the record shows that it is still open"});
  if (price != order.limit) blotter_.set_standing(order, Standing::managed);
}

void Desk::wake() { day_.woken.try_emplace(rank_, this); }

void Desk::evaluate() {
  refresh();
  reevaluate();
}

void Desk::on_auction_timer() {
  refresh();
  end_auction(auction_->due_reason());
  settle();
}

void Desk::on_session_change() {
  if (blotter_.empty() && !auction_) return;
  refresh();
  const Hours session = hours();
  // Assumed: a halt ends an auction as the close does, with what has responded so far.
  if (auction_ && !is_open()) end_auction(session.halted ? EndReason::halt : EndReason::close);
  if (day_.now >= session.close) expire_day_orders();
  await_open_or_close();
  reevaluate();
}

// Assumed: orders that can trade at the same instant go one at a time. Of the best bid and the best
// offer, the one priced later takes the other, at the other's price.
void Desk::rework(OrderList movers) {
  sort_by_time(movers);
  for (LiveOrder* order : movers) {
    const Bound price = resting_price(*order);
    if (!order->book_price || outbids(order->side, price, order->book_price)) {
      order->priced_at = day_.next_sequence();
    }
    blotter_.move(*order, price, order->display);
  }
  for (const Side side : both_sides) {
    const std::optional<Level> contra = blotter_.book().best(opposite(side));
    if (!contra) continue;
    const OrderList crossing = blotter_.book().reaching(side, contra->price);
    movers.insert(movers.end(), crossing.begin(), crossing.end());
  }
  sort_by_time(movers);

  const OrderList bids = in_priority(Side::buy, movers);
  const OrderList offers = in_priority(Side::sell, movers);
  auto bid = bids.begin();
  auto offer = offers.begin();
  while (bid != bids.end() || offer != offers.end()) {
    const bool bid_next =
        offer == offers.end() || (bid != bids.end() && (*bid)->priced_at > (*offer)->priced_at);
    LiveOrder& order = **(bid_next ? bid++ : offer++);
    if (order.open > 0) work(order);
  }
}

void Desk::start_auction(LiveOrder& initiator, AuctionTerms terms) {
  auction_.emplace(day_, initiator, std::move(terms), hours().close);
  day_.auction_ends.emplace(std::pair(auction_->due(), rank_), this);
}

void Desk::cross(LiveOrder& agency, LiveOrder& contra, Why why) {
  blotter_.trade(&agency, &contra, {*agency.limit, agency.open, std::move(why)});
}

void Desk::end_auction(EndReason reason) {
  day_.auction_ends.erase({auction_->due(), rank_});
  execute(*auction_);
  const Mechanism mechanism = auction_->mechanism();
  const Side side = auction_->side();
  const Price start_price = auction_->start_price();
  const std::string_view rule = auction_->is_paired()          ? "515A(a)(2)"
                                : mechanism == Mechanism::clep ? "518(e)"
                                                               : "518(d)";
  auction_->finish(reason);
  auction_.reset();
  for (LiveOrder* order : blotter_.with({Standing::in_auction})) {
    if (order->is_response() || order->is_paired()) {
      blotter_.expire(*order, {"auction_ended", {rule, "it was good for this auction only"}});
    }
  }
  release(mechanism, side, start_price);
}

void Desk::expire_day_orders() {
  for (LiveOrder* order : blotter_.all()) {
    if (order->terms().tif == TimeInForce::gtc) continue;
    blotter_.expire(*order, {"close", {"516", "the session has ended"}});
  }
}

void Desk::await_open_or_close() {
  const Hours session = hours();
  const Timestamp next = day_.now < session.open ? session.open : session.close;
  if (next <= day_.now || next == awaited_) return;
  awaited_ = next;
  day_.opens_and_closes.emplace(std::pair(next, rank_), this);
}

}  // namespace tapewatch::matching
