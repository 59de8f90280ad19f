#include "engine/matcher/matcher.hpp"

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

void Matcher::enter(LiveOrder& order) {
  await_open_or_close();
  if (auto refusal = order.is_response() ? response_refusal(order) : std::nullopt) {
    turn_away(order, std::move(*refusal));
  } else if (order.tif() == TimeInForce::opening && is_open()) {
    open_orders_.cancel(order, {"opening_only", {"516", "it is for the opening, which is over"}});
  } else {
    route(order);
  }
  catch_up();
}

// Rule 518(b)(3): a response is for one auction, and trades in no other.
std::optional<Ruling> Matcher::response_refusal(const LiveOrder& response) const {
  if (!auction_)
    return Ruling{"no_auction", {order_entry_rule, "the model runs no auction for it to respond to"}};
  if (!day_.names_other_auction || !day_.names_other_auction(*response.ticket(), auction_->id()))
    return std::nullopt;
  return Ruling{"no_auction",
                {is_complex(response.terms().instrument) ? "518(b)(3)" : order_entry_rule,
                 "it is for auction " + response.terms().auction_id + ", which is not the one running"}};
}

void Matcher::turn_away(LiveOrder& response, Ruling ruling) {
  open_orders_.cancel(response, std::move(ruling));
  // Only its member's cancel or the exchange's would keep it out of an auction that the record shows.
  response.withdrawn = false;
  std::erase_if(turned_away_,
                [&](const auto& each) { return each.first + day_.correction_delay() < day_.now; });
  turned_away_.emplace_back(day_.now, &response);
}

void Matcher::readmit_responses() {
  for (const auto& [time, response] : std::exchange(turned_away_, {})) {
    // An older one may have been forgotten, and must not be touched.
    if (time < auction_->start() || time + day_.correction_delay() < day_.now) continue;
    const Quantity open = response->terms().size - response->filled;
    if (response->withdrawn || open <= 0 || response_refusal(*response)) continue;
    response->open = open;
    day_.outcomes.accepted(*response,
                           {"record", {record_rule, "the record shows that its auction was running"}});
    route(*response);
  }
}

void Matcher::enter(LiveOrder& agency, const OrderList& contras) {
  await_open_or_close();
  route(agency, contras);
  catch_up();
}

void Matcher::withdraw(LiveOrder& order, Ruling ruling) {
  if (auction_) auction_->note_withdrawal(order);
  open_orders_.cancel(order, std::move(ruling));
  wake();
}

void Matcher::succeed(LiveOrder& successor) {
  const std::optional<Price> price = std::exchange(successor.book_price, std::nullopt);
  open_orders_.set_standing(successor, std::exchange(successor.standing, Standing::none));
  successor.reported_price.reset();
  if (price)
    open_orders_.post(successor, *price, {order_entry_rule, "in the place of the order it replaces"},
                      successor.display);
  if (auction_ && successor.is_response()) auction_->note_response(successor);
}

void Matcher::correct(LiveOrder& order, Quantity open) {
  wake();
  if (order.open > 0) {
    const bool is_next_rung = auction_ && order.standing == Standing::capped && order.ladder_steps > 1 &&
                              day_.now <= auction_->start() + day_.correction_delay();
    if (is_next_rung && open > 0) auction_->adopt_size_change(open - order.open);
    return open_orders_.resize(order, open);
  }
  if (resume_clep(order, open) || order.has(OrderFlag::equote)) return;

  // The model had finished this order. It rests again, unless it would at once make the refuted trade again.
  const Bound price = resting_price(order);
  const Bound contra = open_orders_.book().best_price(opposite(order.side));
  if (!price || (contra && within(order.side, *contra, price)) || day_.now >= hours().close) return;
  make_room_for(order, *price);
  order.open = open;
  order.reported_price.reset();
  open_orders_.post(order, *price, {record_rule, "the record shows that it is still open"});
  if (price != order.limit) open_orders_.set_standing(order, Standing::managed);
}

void Matcher::wake() { day_.woken.try_emplace(rank_, this); }

void Matcher::evaluate() {
  refresh();
  if (auction_ && hours().halted) end_auction(EndReason::halt);
  reevaluate();
}

void Matcher::on_auction_timer() {
  refresh();
  end_auction(auction_->due_reason());
  catch_up();
}

void Matcher::on_session_change() {
  if (open_orders_.empty() && !auction_) return;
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
void Matcher::rework(OrderList movers) {
  sort_by_time(movers);
  for (LiveOrder* order : movers) {
    const Bound price = resting_price(*order);
    if (!order->book_price || outbids(order->side, price, order->book_price)) {
      order->priced_at = day_.next_sequence();
    }
    open_orders_.move(*order, price, order->display);
  }
  for (const Side side : both_sides) {
    const std::optional<Level> contra = open_orders_.book().best(opposite(side));
    if (!contra) continue;
    const OrderList crossing = open_orders_.book().reaching(side, contra->price);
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

void Matcher::start_auction(LiveOrder& initiator, AuctionTerms terms) {
  auction_ = std::make_unique<RunningAuction>(day_, initiator, std::move(terms), hours().close);
  day_.auction_ends.emplace(std::pair(auction_->due(), rank_), this);
}

void Matcher::cross(LiveOrder& agency, const OrderList& contras, const Why& why) {
  for (LiveOrder* contra : contras) open_orders_.trade(&agency, contra, {*agency.limit, contra->open, why});
}

void Matcher::end_auction(EndReason reason) {
  day_.auction_ends.erase({auction_->due(), rank_});
  auction_->stop(reason, national());
  execute(*auction_);
  const Mechanism mechanism = auction_->mechanism();
  const Side side = auction_->side();
  const Price start_price = auction_->start_price();
  const std::string_view rule = auction_->is_paired()          ? "515A(a)(2)"
                                : mechanism == Mechanism::clep ? "518(e)"
                                                               : "518(d)";
  auction_->finish();
  auction_.reset();
  for (LiveOrder* order : open_orders_.with({Standing::in_auction})) {
    if (order->is_response() || order->is_paired()) {
      open_orders_.expire(*order, {"auction_ended", {rule, "it was good for this auction only"}});
    }
  }
  release(mechanism, side, start_price);
}

void Matcher::expire_day_orders() {
  for (LiveOrder* order : open_orders_.all()) {
    if (order->tif() == TimeInForce::gtc) continue;
    open_orders_.expire(*order, {"close", {"516", "the session has ended"}});
  }
}

void Matcher::await_open_or_close() {
  const Hours session = hours();
  const Timestamp next = day_.now < session.open ? session.open : session.close;
  if (next <= day_.now || next == awaited_) return;
  awaited_ = next;
  day_.opens_and_closes.emplace(std::pair(next, rank_), this);
}

}  // namespace tapewatch::matching
