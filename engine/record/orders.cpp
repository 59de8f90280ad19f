#include "engine/record/orders.hpp"

namespace tapewatch::record {
namespace {

bool is_finished(const OrderRecord& order) {
  if (order.is_quote || !order.is_seen()) return true;
  const bool record_is_done = order.record_answer != Answer::accepted || order.closed_by_record ||
                              order.reported_size >= order.ticket->order.size;
  return order.open <= 0 && record_is_done;
}

std::tuple<std::string, std::string, bool> flow_of(const Ticket& ticket) {
  return {ticket.order.member, ticket.underlying,
          ticket.role == TicketRole::quote || ticket.order.flags.has(OrderFlag::equote)};
}

}  // namespace

OrderRef Orders::find_or_add(Index& index, std::string_view member, std::string_view id) {
  if (const auto known = index.find({member, id}); known != index.end()) return known->second;
  auto order = std::make_shared<OrderRecord>();
  order->member = member;
  order->id = id;
  index.try_emplace({order->member, order->id}, order);
  return order;
}

OrderRef Orders::quotes_of(std::string_view member, const Instrument& series) {
  OrderRef quotes = find_or_add(quotes_, member, to_string(series));
  quotes->is_quote = true;
  return quotes;
}

OrderRef Orders::of(const Ticket& ticket) {
  const Order& order = ticket.order;
  if (order.id.empty()) return quotes_of(order.member, order.instrument);
  members_.insert(order.member);
  return find_or_add(orders_, order.member, order.id);
}

OrderRef Orders::of(const Report& report) {
  if (report.id.empty()) return quotes_of(report.member, report.instrument);
  if (report.member.empty()) {
    if (OrderRef only = only_order_with_id(report.id)) return only;
  }
  return find_or_add(orders_, report.member, report.id);
}

OrderRef Orders::only_order_with_id(std::string_view id) const {
  OrderRef only;
  for (const std::string& member : members_) {
    const auto known = orders_.find({member, id});
    if (known == orders_.end()) continue;
    if (only) return nullptr;
    only = known->second;
  }
  return only;
}

OrderRef Orders::find(const Ticket& ticket) const {
  const auto known = orders_.find({ticket.order.member, ticket.order.id});
  return known == orders_.end() ? nullptr : known->second;
}

void Orders::touch(const OrderRef& order, Timestamp time) {
  order->last_touched = std::max(order->last_touched, time);
  if (order->is_retiring || !is_finished(*order)) return;
  order->is_retiring = true;
  retiring_.push(time + retention + context_.link, order);
}

void Orders::forget_finished(Timestamp now) {
  while (retiring_.next_deadline() <= now) {
    const Timestamp due = retiring_.next_deadline();
    const OrderRef order = *retiring_.pop_due(now);
    if (!is_finished(*order)) {
      order->is_retiring = false;
    } else if (order->last_touched + retention > due) {
      retiring_.push(due + retention + context_.link, order);
    } else {
      (order->is_quote ? quotes_ : orders_).erase({order->member, order->id});
    }
  }
}

const TicketRef& Orders::ticket_for(OrderRecord& order, const Report& report, const Sighting& sighting) {
  const bool says_more = order.ticket && !order.is_seen() && is_named(report.instrument) &&
                         order.ticket->order.instrument != report.instrument;
  if (!order.ticket || says_more) {
    order.ticket = std::make_shared<const Ticket>(
        Ticket{.order = {.id = report.id,
                         .member = report.member,
                         .instrument = report.instrument,
                         .side = report.side.value_or(Side::buy)},
               .role = TicketRole::unseen,
               .received = sighting.time,
               .source = sighting.source,
               .underlying = context_.market.underlying_of(report.instrument)});
  }
  return order.ticket;
}

void Orders::note_report(const OrderRecord& order, ReportState state, ChannelId channel) {
  Channels& channels = captured_[flow_of(*order.ticket)];
  channels.fills = channel;
  // A drop copy may carry fills alone.
  if (state == ReportState::accepted || state == ReportState::rejected) channels.answers = channel;
}

Orders::Channels Orders::channels_of(const Ticket& ticket) const {
  if (captured_.empty()) return {};
  const auto known = captured_.find(flow_of(ticket));
  return known == captured_.end() ? Channels{} : known->second;
}

std::optional<ChannelId> Orders::fill_channel(const Ticket& ticket) const {
  return channels_of(ticket).fills;
}

std::optional<ChannelId> Orders::answer_channel(const Ticket& ticket) const {
  return channels_of(ticket).answers;
}

void Orders::adopt_fill(const OrderRef& order, Quantity size, Timestamp now) {
  if (!context_.adopts()) return;
  context_.model.adopt_fill(order->ticket, size);
  order->open = std::max<Quantity>(order->open - size, 0);
  touch(order, now);
}

void Orders::undo_fill(const OrderRef& order, const TicketRef& ticket, Quantity size) {
  if (!context_.adopts() || order->record_answer == Answer::rejected || order->closed_by_record) return;
  context_.model.undo_fill(ticket, size);
  const TimeInForce tif = ticket->order.tif;
  if (tif == TimeInForce::day || tif == TimeInForce::gtc) order->open += size;
}

void Orders::adopt_removal(const OrderRecord& order) {
  if (context_.adopts() && order.open > 0) context_.model.adopt_removal(order.ticket);
}

}  // namespace tapewatch::record
