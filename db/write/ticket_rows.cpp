#include "db/write/ticket_rows.hpp"

namespace tapewatch {

sql::Value TicketRows::row_of(const TicketRef& ticket) {
  if (!ticket) return {};
  const RowId* known = ticket->stored_row.read(owner_);
  return known != nullptr ? *known : ticket->stored_row.write(owner_, write(*ticket));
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

}  // namespace tapewatch
