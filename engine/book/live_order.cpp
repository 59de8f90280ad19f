#include "engine/book/live_order.hpp"

#include <cassert>

#include "engine/book/quote_side.hpp"

namespace tapewatch::matching {

void LiveOrder::set_ticket(TicketRef ticket) {
  assert(ticket->role != TicketRole::quote);
  flags_ = ticket->order.flags;
  tif_ = ticket->order.tif;
  is_paired_ = ticket->cross.has_value();
  session_ = ticket->session;
  ticket_ = std::move(ticket);
}

const Instrument& LiveOrder::instrument() const {
  return is_quote_ ? as_quote(*this).series().instrument : ticket_->order.instrument;
}

void LiveOrder::write_ticket() const { ticket_ = as_quote(*this).new_ticket(); }

}  // namespace tapewatch::matching
