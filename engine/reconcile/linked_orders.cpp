#include "engine/reconcile/linked_orders.hpp"

#include <algorithm>
#include <cstring>

#include "model/prefetch.hpp"

namespace tapewatch::reconcile {
namespace {

bool is_finished(const LinkedOrder& order) {
  if (order.is_quote || !order.is_seen()) return true;
  const bool record_is_done = order.record_answer != Answer::accepted || order.closed_by_record ||
                              order.reported_size >= order.ticket->order.size;
  return order.open <= 0 && record_is_done;
}

/// An option's bits are far cheaper to write than its symbol, and fit a string's own room. No spelling of
/// another instrument starts with a zero byte.
std::string quoted_series_key(const Instrument& series) {
  const auto* option = std::get_if<OptionSymbol>(&series);
  if (option == nullptr) return to_string(series);
  const std::uint64_t high = option->root_and_expiry_bits();
  const std::uint32_t low = option->strike_and_right_bits();
  std::string key(1 + sizeof high + sizeof low, '\0');
  std::memcpy(&key[1], &high, sizeof high);
  std::memcpy(&key[1 + sizeof high], &low, sizeof low);
  return key;
}

}  // namespace

// Another member's contra order is reported to the cross's sender, or to that member. Only its like shows
// which.
LinkedOrders::FlowView LinkedOrders::flow_of(const Ticket& ticket) {
  if (!ticket.sender.empty() && ticket.sender != ticket.order.member)
    return {ticket.sender, ticket.underlying, ReportKind::contras_for_others};
  const bool is_quote = ticket.role == TicketRole::quote || ticket.order.flags.has(OrderFlag::equote);
  return {ticket.order.member, ticket.underlying, is_quote ? ReportKind::quotes : ReportKind::orders};
}

OrderRef LinkedOrders::add(const std::string& member, const std::string& id, const std::string& underlying) {
  auto order = std::make_shared<LinkedOrder>();
  order->member = member;
  order->id = id;
  order->underlying = underlying;
  members_.insert(member);
  order->name_hash = absl::HashOf(member, id);
  OrderRef* last = &orders_[order->name_hash];
  while (*last) last = &(*last)->next_with_hash;
  return *last = std::move(order);
}

LinkedOrders::Namesakes LinkedOrders::named(const std::string& member, const std::string& id) const {
  Namesakes namesakes;
  const auto oldest = orders_.find(absl::HashOf(member, id));
  if (oldest == orders_.end()) return namesakes;
  prefetch(oldest->second.get(), sizeof(LinkedOrder));
  for (const OrderRef* order = &oldest->second; *order; order = &(*order)->next_with_hash) {
    if ((*order)->id == id && (*order)->member == member) namesakes.push_back(order);
  }
  return namesakes;
}

OrderRef LinkedOrders::quotes_of(const std::string& member, const Instrument& series) {
  const auto [entry, is_new] = quotes_.try_emplace({member, quoted_series_key(series)});
  if (is_new) {
    entry->second = std::make_shared<LinkedOrder>();
    std::tie(entry->second->member, entry->second->id) = entry->first;
    entry->second->is_quote = true;
  }
  return entry->second;
}

OrderRef LinkedOrders::find(const std::string& member, const std::string& id,
                            const std::string& underlying) const {
  const OrderRef* unplaced = nullptr;
  for (const OrderRef* order : named(member, id)) {
    if ((*order)->underlying == underlying) return *order;
    if ((*order)->underlying.empty() && !(*order)->is_seen()) unplaced = order;
  }
  return unplaced != nullptr ? *unplaced : nullptr;
}

OrderRef LinkedOrders::find(const std::string& member, const Report& report) {
  const Namesakes namesakes = named(member, report.id);
  if (namesakes.empty()) return nullptr;
  const std::string underlying = context_.market.underlying_of(report.instrument);
  if (!underlying.empty()) return find(member, report.id, underlying);

  // With no instrument to go by: the oldest order that still waits for such a report.
  const auto awaits_it = [&](const OrderRef& order) {
    if (report.state == ReportState::fill) return !order->fills.modelled.empty();
    if (report.state == ReportState::cancelled) return order->open == 0 && !is_finished(*order);
    return order->record_answer == Answer::none;
  };
  const auto* waiting =
      std::ranges::find_if(namesakes, [&](const OrderRef* order) { return awaits_it(*order); });
  return waiting != namesakes.end() ? **waiting : *namesakes.back();
}

OrderRef LinkedOrders::of(const Ticket& ticket) {
  const Order& terms = ticket.order;
  if (terms.id.empty()) return quotes_of(terms.member, terms.instrument);
  OrderRef order = find(ticket);
  if (!order) return add(terms.member, terms.id, ticket.underlying);
  if (order->underlying.empty()) order->underlying = ticket.underlying;
  return order;
}

void LinkedOrders::note_contra(const OrderRef& order) {
  std::vector<OrderRef>& parts = contras_[{order->ticket->sender, order->id}];
  if (!parts.empty() && parts.back()->ticket->source != order->ticket->source) parts.clear();
  if (std::ranges::count(parts, order) == 0) parts.push_back(order);
}

// The part that the model filled for this size, or else the first that has room for it.
OrderRef LinkedOrders::contra_part(const Report& report) const {
  const auto listed = contras_.empty() ? contras_.end() : contras_.find(std::pair(report.member, report.id));
  if (listed == contras_.end()) return nullptr;
  const std::vector<OrderRef>& parts = listed->second;
  if (parts.size() == 1 && parts.front()->member == report.member) return nullptr;
  const std::string underlying = context_.market.underlying_of(report.instrument);
  if (!underlying.empty() && underlying != parts.front()->underlying) return nullptr;
  const auto rating = [&](const OrderRef& part) {
    const Quantity size = report.size.value_or(0);
    const Quantity room = part->ticket->order.size - part->reported_size;
    const bool is_awaited =
        report.price &&
        part->fills.modelled.size_at(*report.price) - part->fills.reported.size_at(*report.price) == size;
    return std::tuple(room >= size, is_awaited, room == size);
  };
  return *std::ranges::max_element(parts, {}, rating);
}

OrderRef LinkedOrders::of(const Report& report) {
  if (report.id.empty()) return quotes_of(report.member, report.instrument);
  if (OrderRef part = contra_part(report)) return part;
  if (OrderRef order = find(report.member, report)) return order;
  if (report.member.empty()) {
    std::vector<OrderRef> namesakes;
    for (const std::string& member : members_) {
      if (OrderRef order = find(member, report)) namesakes.push_back(std::move(order));
    }
    if (namesakes.size() == 1) return namesakes.front();
  }
  return add(report.member, report.id, context_.market.underlying_of(report.instrument));
}

void LinkedOrders::forget(const OrderRef& order) {
  if (order->is_quote) {
    quotes_.erase(std::pair(order->member, order->id));
    return;
  }
  if (order->ticket && order->ticket->role == TicketRole::contra) {
    const auto listed = contras_.find(std::pair(order->ticket->sender, order->id));
    if (listed != contras_.end() && std::erase(listed->second, order) > 0 && listed->second.empty())
      contras_.erase(listed);
  }
  const auto oldest = orders_.find(order->name_hash);
  OrderRef* link = &oldest->second;
  while (*link != order) link = &(*link)->next_with_hash;
  *link = std::move(order->next_with_hash);
  if (!oldest->second) orders_.erase(oldest);
}

void LinkedOrders::touch(const OrderRef& order, Timestamp time) {
  order->last_touched = std::max(order->last_touched, time);
  if (order->is_retiring || !is_finished(*order)) return;
  order->is_retiring = true;
  retiring_.push(time + retention + context_.link, order);
}

// These orders have left the cache. Each is prefetched in two steps: itself first, and later what it points
// to.
[[gnu::always_inline]] inline void LinkedOrders::prefetch_retiring() {
  if (retiring_.size() < 4) return;
  prefetch(retiring_[3].get(), sizeof(LinkedOrder));
  const LinkedOrder& soon = *retiring_[1];
  prefetch(soon.ticket.get(), sizeof(Ticket));
  prefetch(soon.fills.overdue.data(), sizeof(OverdueFill));
  orders_.prefetch(soon.name_hash);
}

void LinkedOrders::retire_next() {
  const Timestamp due = retiring_.next_deadline();
  const OrderRef order = *retiring_.pop_due(due);
  prefetch_retiring();
  if (!is_finished(*order)) {
    order->is_retiring = false;
  } else if (order->last_touched + retention > due) {
    retiring_.push(due + retention + context_.link, order);
  } else {
    forget(order);
  }
}

const TicketRef& LinkedOrders::ticket_for(LinkedOrder& order, const Report& report,
                                          const Sighting& sighting) {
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

void LinkedOrders::note_report(const LinkedOrder& order, ReportState state, ChannelId channel) {
  const FlowView flow = flow_of(*order.ticket);
  const auto known = captured_.find(flow);
  Channels& channels = known != captured_.end() ? known->second : captured_[Flow(flow)];
  channels.fills = channel;
  // A drop copy may carry only fills, so a fill does not show that acceptances and rejects are captured.
  if (state == ReportState::accepted || state == ReportState::rejected) channels.answers = channel;
}

LinkedOrders::Channels LinkedOrders::channels_of(const Ticket& ticket) const {
  if (captured_.empty()) return {};
  const auto known = captured_.find(flow_of(ticket));
  return known == captured_.end() ? Channels{} : known->second;
}

std::optional<ChannelId> LinkedOrders::fill_channel(const Ticket& ticket) const {
  return channels_of(ticket).fills;
}

std::optional<ChannelId> LinkedOrders::answer_channel(const Ticket& ticket) const {
  return channels_of(ticket).answers;
}

void LinkedOrders::adopt_fill(const OrderRef& order, Quantity size, Timestamp now) {
  if (!context_.adopts()) return;
  context_.model.adopt_fill(order->ticket, size);
  order->open = std::max<Quantity>(order->open - size, 0);
  touch(order, now);
}

void LinkedOrders::undo_fill(const OrderRef& order, const TicketRef& ticket, Quantity size) {
  if (!context_.adopts() || order->record_answer == Answer::rejected || order->closed_by_record) return;
  context_.model.undo_fill(ticket, size);
  // If the model had finished the order and now rests it again, its `posted` event sets the open size.
  if (order->open > 0) order->open += size;
}

void LinkedOrders::adopt_removal(const LinkedOrder& order) {
  if (context_.adopts() && order.open > 0) context_.model.adopt_removal(order.ticket);
}

}  // namespace tapewatch::reconcile
