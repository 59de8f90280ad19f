#include "engine/entry/amendments.hpp"

#include <algorithm>

#include "engine/entry/admission.hpp"

namespace tapewatch::matching {
namespace {

bool is_in_scope(const LiveOrder& order, MassCancelScope scope) {
  const bool is_quote = order.is_quote() || order.has(OrderFlag::equote);
  const bool is_gtc = order.tif() == TimeInForce::gtc;
  switch (scope) {
    case MassCancelScope::orders:
      return !is_quote;
    case MassCancelScope::day_orders:
      return !is_quote && !is_gtc;
    case MassCancelScope::gtc_orders:
      return !is_quote && is_gtc;
    case MassCancelScope::simple_quotes:
      return is_quote && !is_complex(order.instrument());
    case MassCancelScope::complex_quotes:
      return is_quote && is_complex(order.instrument());
    case MassCancelScope::standing_quotes:
      return order.is_quote();
    case MassCancelScope::quotes:
      break;
  }
  return is_quote;
}

Ruling replaced() { return {"replaced", {order_entry_rule, "the member replaced it"}}; }

}  // namespace

OrderList Amendments::targets(const std::string& member, const std::string& id, const Event& event) {
  const auto refuse = [&](const TicketRef& ticket, std::string_view reason, const char* detail) {
    day_.outcomes.refused(OrderEventKind::request_rejected, ticket, {reason, {order_entry_rule, detail}});
    return OrderList{};
  };
  const auto unseen = [&] {
    return std::make_shared<Ticket>(
        Ticket{{.id = id, .member = member}, TicketRole::unseen, event.time, event.source});
  };
  OrderList orders = index_.find(member, id);
  const auto is_finished = [](const LiveOrder* order) { return order->open == 0; };
  if (orders.empty()) return refuse(unseen(), "unknown_order", "no open order has this id");
  if (std::all_of(orders.begin(), orders.end(), is_finished)) {
    // If the record later refutes the model's fill, the order must not rest again: its member has cancelled
    // it.
    for (LiveOrder* order : orders) order->withdrawn = true;
    return refuse(orders.back()->ticket(), "unknown_order", "the order is no longer open");
  }
  std::erase_if(orders, is_finished);
  for (const LiveOrder* order : orders) {
    if (order->terms().member != orders.front()->terms().member) {
      return refuse(unseen(), "ambiguous_id", "several members have an open order with this id");
    }
    if (order->is_paired()) {
      return refuse(order->ticket(), "auction_in_progress",
                    "assumed: a paired order stands until its auction ends");
    }
  }
  return orders;
}

void Amendments::take(const Cancel& cancel, const Event& event) {
  for (LiveOrder* order : targets(cancel.member, cancel.id, event)) {
    order->matcher->refresh();
    order->matcher->withdraw(*order, {"cancel", {order_entry_rule, "the member cancelled it"}});
  }
}

void Amendments::take(const MassCancel& cancel, const Event& event) {
  const std::optional<ChannelId> session = session_of(event);
  const std::string who = cancel.by_exchange ? "the exchange's risk protection pulled the member's "
                                             : "the member cancelled its ";
  for (LiveOrder* order : index_.open_orders(cancel.member, cancel.underlying)) {
    if (order->is_paired() || !is_in_scope(*order, cancel.scope)) continue;
    if (session && order->session() && session != order->session()) continue;
    if (cancel.mask && (*cancel.mask & order->mask()) == 0) continue;
    order->matcher->refresh();
    order->matcher->withdraw(*order,
                             {"mass_cancel", {order_entry_rule, who + std::string(name(cancel.scope))}});
  }
}

void Amendments::take(const Replace& replace, const Event& event) {
  for (LiveOrder* order : targets(replace.member, replace.id, event)) replace_order(*order, replace, event);
}

void Amendments::replace_order(LiveOrder& old, const Replace& replace, const Event& event) {
  Matcher& matcher = *old.matcher;
  const Listing listing{&matcher, old.reversed};
  const auto ticket = std::make_shared<Ticket>(
      Ticket{old.terms(), TicketRole::order, event.time, event.source, matcher.underlying()});
  ticket->replaces = old.terms().id;
  ticket->replaced = old.ticket();
  ticket->session = old.ticket()->session;
  if (!replace.new_id.empty()) ticket->order.id = replace.new_id;
  if (replace.price || replace.to_market) ticket->order.price = replace.price;
  if (replace.size) ticket->order.size = *replace.size;
  const Quantity open = ticket->order.size - old.filled;
  matcher.refresh();
  if (open <= 0) return matcher.withdraw(old, replaced());

  // Assumed: it keeps its place, and its collar, unless its price changes or its size grows.
  const bool keeps_place = ticket->order.price == old.terms().price && open <= old.open;
  if (keeps_place) ticket->shown_since = old.ticket()->shown_since.value_or(old.ticket()->received);
  LiveOrder successor = keeps_place ? old : live_order(ticket, listing);
  successor.set_ticket(ticket);
  successor.filled = old.filled;
  successor.open = open;
  if (auto refusal =
          keeps_place ? terms_refusal(day_, index_, successor) : order_refusal(day_, index_, successor)) {
    if (ticket->order.id != ticket->replaces) return entry_.reject(ticket, std::move(*refusal));
    return day_.outcomes.refused(OrderEventKind::request_rejected, old.ticket(), std::move(*refusal));
  }
  matcher.withdraw(old, replaced());
  LiveOrder& accepted = entry_.accept(std::move(successor));
  keeps_place ? matcher.succeed(accepted) : matcher.enter(accepted);
}

}  // namespace tapewatch::matching
