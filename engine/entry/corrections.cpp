#include "engine/entry/corrections.hpp"

#include <algorithm>

#include "engine/entry/admission.hpp"

namespace tapewatch::matching {
namespace {

bool may_return(const LiveOrder& order) {
  const TimeInForce tif = order.tif();
  // An eQuote never rests, but may go on up its cLEP.
  const bool may_wait = tif == TimeInForce::day || tif == TimeInForce::gtc ||
                        (tif == TimeInForce::ioc && order.has(OrderFlag::equote));
  return may_wait && !order.withdrawn && !order.is_paired() && !order.has(OrderFlag::aoao);
}

}  // namespace

LiveOrder* Corrections::find(const Ticket& ticket) {
  const Order& terms = ticket.order;
  LiveOrder* order = ticket.role == TicketRole::quote
                         ? matchers_.find_quote(terms.instrument, terms.member, terms.side)
                         : index_.find(ticket);
  // A later quote, or a rejected duplicate, is not the order that the record speaks of.
  if (order == nullptr || !order->has_ticket(ticket)) return nullptr;
  order->matcher->refresh();
  return order;
}

void Corrections::adopt_fill(const Ticket& ticket, Quantity size) {
  LiveOrder* order = find(ticket);
  if (order == nullptr || size <= 0) return;
  order->filled += size;
  if (order->open > 0) order->matcher->correct(*order, std::max<Quantity>(order->open - size, 0));
}

void Corrections::undo_fill(const Ticket& ticket, Quantity size) {
  LiveOrder* order = find(ticket);
  const Quantity undone = order != nullptr ? std::min(size, order->filled) : 0;
  if (undone <= 0) return;
  order->filled -= undone;
  const Quantity open = std::min(order->open + undone, ticket.order.size - order->filled);
  if (open > 0 && (order->open > 0 || may_return(*order))) order->matcher->correct(*order, open);
}

void Corrections::adopt_clep_price(const Ticket& ticket, Price price) {
  LiveOrder* order = find(ticket);
  if (order != nullptr && order->open > 0) order->matcher->adopt_clep_price(*order, order->own(price));
}

void Corrections::adopt_removal(const Ticket& ticket) {
  LiveOrder* order = find(ticket);
  if (order == nullptr) return;
  order->withdrawn = true;
  if (order->open > 0)
    order->matcher->withdraw(*order, {"record", {record_rule, "the exchange rejected or cancelled it"}});
}

void Corrections::adopt_acceptance(const TicketRef& ticket) {
  if (ticket->role == TicketRole::agency) return entry_.overrule_rejection(*ticket);
  if (ticket->role != TicketRole::order || ticket->order.size <= 0 || index_.was_used(*ticket)) return;
  const std::variant<Listing, Ruling> destination = matchers_.open(ticket->order.instrument);
  const auto* listing = std::get_if<Listing>(&destination);
  if (listing == nullptr) return;
  LiveOrder order = live_order(ticket, *listing);
  listing->matcher->refresh();
  if (!ticket->replaces.empty()) {
    for (LiveOrder* old : index_.find(ticket->order.member, ticket->replaces)) {
      if (old->matcher != listing->matcher) continue;
      order.filled = old->filled;
      order.open -= old->filled;
      adopt_removal(*old->ticket());
    }
  }
  if (order.open <= 0) return;
  listing->matcher->enter(
      entry_.accept(std::move(order), {"record", {record_rule, "the exchange accepted it"}}));
}

}  // namespace tapewatch::matching
