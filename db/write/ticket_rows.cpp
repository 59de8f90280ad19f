#include "db/write/ticket_rows.hpp"

#include <algorithm>

namespace tapewatch {

sql::Value TicketRows::row_of(const TicketRef& ticket) {
  if (!ticket) return {};
  if (written_.size() >= sweep_size_) forget_finished_tickets();
  const auto [known, is_new] = written_.try_emplace(ticket);
  if (is_new) known->second = write(*ticket);
  return known->second;
}

RowId TicketRows::write(const Ticket& ticket) {
  const Order& order = ticket.order;
  const auto if_seen = [&](sql::Value value) {
    return ticket.role == TicketRole::unseen ? sql::Value() : value;
  };
  const auto [file, record] = context_.place(ticket.source);
  const RowId id = context_.new_id();
  rows_.add({id,
             context_.run_id(),
             ticket.received,
             order.id,
             order.member,
             ticket.role,
             context_.instrument(order.instrument),
             ticket.underlying,
             if_seen(order.side),
             if_seen(order.price),
             if_seen(order.size),
             if_seen(order.origin),
             if_seen(order.tif),
             file,
             record,
             to_string(order.flags),
             order.stock_mark,
             order.account,
             ticket.cross,
             ticket.replaces});
  return id;
}

// No later outcome can name a ticket that nothing else holds.
void TicketRows::forget_finished_tickets() {
  absl::erase_if(written_, [](const auto& entry) { return entry.first.use_count() == 1; });
  sweep_size_ = std::max(least_sweep_size, 2 * written_.size());
}

}  // namespace tapewatch
