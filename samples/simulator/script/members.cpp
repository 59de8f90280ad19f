#include "samples/simulator/script/members.hpp"

namespace tapewatch::sim {

std::string Members::new_id(const std::string& member) { return std::to_string(++last_ids_[member]); }

void Members::send(const Order& order, Lapse lapse) {
  if (order.flags.has(OrderFlag::equote)) {
    network_.mei(order.member).equote(network_.by_id(order));
    return venue_.take(order, lapse);
  }
  const Order stated = encode::as_fix_states_it(order);
  send_fix(encode::fix_order(stated));
  venue_.take(stated, lapse);
}

void Members::send(const Route& route) {
  send_fix(encode::fix_order(route.order).add(100, to_string(route.venue)));
}

void Members::send(Cross cross) {
  cross.agency = encode::as_fix_states_it(cross.agency);
  send_fix(encode::fix_cross(cross));
  venue_.take(cross);
}

void Members::send(const MakerQuote& quote) {
  network_.mei(quote.member).quote(network_.by_id(quote), ++last_ids_[quote.member]);
  venue_.take(quote);
}

void Members::cancel(const Order& order) {
  if (!venue_.is_open(order)) return;
  send_fix(encode::fix_cancel(order, new_id(order.member)));
  venue_.take(Cancel{order.id, order.member});
}

void Members::replace(const Order& order, const Order& successor, Lapse lapse) {
  if (!venue_.is_open(order)) return;
  const Order stated = encode::as_fix_states_it(successor);
  send_fix(encode::fix_replace(order.id, stated));
  venue_.take(Replace{order.id, order.member, stated.id, stated.price, stated.size}, lapse);
}

void Members::send_fix(const encode::FixMessage& message) {
  network_.fix(message.member).send(encode::Party::member, message);
}

}  // namespace tapewatch::sim
