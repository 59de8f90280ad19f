#include "engine/reconcile/book_order_linker.hpp"

namespace tapewatch::reconcile {
namespace {

/// MOR shows a complex order at the less aggressive of its limit and its first collar.
std::optional<Price> price_on_mor(const LinkedOrder& record) {
  const Order& order = record.ticket->order;
  if (!order.price || !record.first_collar) return order.price ? order.price : record.first_collar;
  return less_aggressive(order.side, *order.price, *record.first_collar);
}

/// In the order's own sign.
std::optional<Price> shown_price(const BookOrder& shown, const Order& order) {
  if (!shown.price) return std::nullopt;
  return shown.side == order.side ? *shown.price : -*shown.price;
}

bool may_be_shown_as(const Order& order, const BookOrder& shown) {
  return (shown.member.empty() || shown.member == order.member) &&
         shown.origin.value_or(order.origin) == order.origin;
}

}  // namespace

void BookOrderLinker::on_posted(const OrderRef& order, Timestamp time) {
  if (!std::exchange(order->has_posted, true)) posted_.add(order, time);
}

void BookOrderLinker::on_shown(const BookOrder& shown, const Sighting& sighting) {
  waiting_.push(sighting.time + context_.window(), {shown, sighting});
}

void BookOrderLinker::on_closed(const BookOrderClosed& closed, const Sighting& sighting) {
  waiting_.push(sighting.time + context_.window(),
                {.shown = {.exchange_order_id = closed.exchange_order_id}, .is_closed = true});
}

void BookOrderLinker::advance_to(Timestamp now) {
  while (const auto waiting = waiting_.pop_due(now)) {
    const std::string& id = waiting->shown.exchange_order_id;
    if (waiting->is_closed) {
      const auto known = linked_.find(id);
      if (known == linked_.end()) continue;
      if (const OrderRef order = known->second.lock(); !order || order->open == 0) linked_.erase(known);
      continue;
    }
    const auto [known, is_new] = linked_.try_emplace(id);
    OrderRef order = known->second.lock();
    // A replace may keep the exchange's id.
    if (!order || order->open == 0) {
      order = link(waiting->shown, waiting->sighting);
      if (order) known->second = order;
    }
    if (order) {
      compare_size(order, *waiting, now);
    } else if (is_new) {
      const BookOrder& shown = waiting->shown;
      context_.sink.on_outcome(Unlinked{"book_order_not_in_flow",
                                        waiting->sighting,
                                        shown.member,
                                        {},
                                        shown.instrument,
                                        "exchange order " + id});
    }
  }
}

OrderRef BookOrderLinker::link(const BookOrder& shown, const Sighting& sighting) {
  const PublicTerms terms{shown.instrument, shown.side, shown.original_size, shown.price};
  OrderRef order = posted_.take(terms, sighting.time, [&](const LinkedOrder& each) {
    const Order& own = each.ticket->order;
    return may_be_shown_as(own, shown) &&
           (shown_price(shown, own) == price_on_mor(each) || (!shown.price && !own.price));
  });
  if (order || !shown.price) return order;

  // With no exact match, look for an order that the model rested at its collar and the feed shows at another
  // price.
  order = posted_.take(terms, sighting.time, [&](const LinkedOrder& each) {
    const Order& own = each.ticket->order;
    return may_be_shown_as(own, shown) && price_on_mor(each) != own.price &&
           !(own.price && beyond(own.side, *shown_price(shown, own), *own.price));
  });
  if (order) {
    context_.raise({.time = sighting.time,
                    .kind = DifferenceKind::price,
                    .ticket = order->ticket,
                    .expected = "shown at " + to_string(*price_on_mor(*order)),
                    .observed = "shown at " + to_string(*shown_price(shown, order->ticket->order)),
                    .sighting = sighting});
  }
  return order;
}

// Called one link after the feed showed the size. Where the member's reports are captured, they decide
// instead.
void BookOrderLinker::compare_size(const OrderRef& order, const Waiting& waiting, Timestamp now) {
  const Quantity remaining = waiting.shown.remaining_size;
  const bool is_same_order = waiting.shown.original_size == order->ticket->order.size;
  if (!is_same_order || remaining >= order->open || orders_.fill_channel(*order->ticket)) return;
  context_.raise({.time = waiting.sighting.time,
                  .kind = DifferenceKind::size,
                  .ticket = order->ticket,
                  .expected = std::to_string(order->open) + " remaining",
                  .observed = std::to_string(remaining) + " remaining",
                  .sighting = waiting.sighting});
  orders_.adopt_fill(order, order->open - remaining, now);
}

}  // namespace tapewatch::reconcile
