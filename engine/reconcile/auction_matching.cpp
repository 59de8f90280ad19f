#include "engine/reconcile/auction_matching.hpp"

namespace tapewatch::reconcile {
namespace {

Mechanism as_announced(Mechanism mechanism) {
  return mechanism == Mechanism::iso_prime ? Mechanism::prime : mechanism;
}

}  // namespace

bool are_of_a_kind(const Auction& a, const Auction& b) {
  return as_announced(a.mechanism) == as_announced(b.mechanism) && canonical_side(a) == canonical_side(b) &&
         (a.member.empty() || b.member.empty() || a.member == b.member);
}

int terms_in_common(const Auction& a, const Auction& b) {
  return (canonical_price(a) == canonical_price(b) ? 1 : 0) + (a.size == b.size ? 1 : 0);
}

bool is_rung_before(const LinkedAuction& linked, const Auction& next, const Context& context) {
  if (linked.best().mechanism != Mechanism::clep) return false;
  if (next.basis == Basis::modelled) {
    return linked.modelled && linked.modelled->ladder_id == next.ladder_id &&
           linked.modelled->step + 1 == next.step;
  }
  const Auction& last = linked.best();
  const Timestamp end = linked.has_end() ? last.end : last.start + last.timer;
  const Side side = canonical_side(next);
  return canonical_side(last) == side && context.close_in_time(end, next.start) &&
         beyond(side, canonical_price(next), canonical_price(last));
}

bool could_start(const Ticket& ticket, const Auction& announced) {
  const Order& order = ticket.order;
  const bool is_paired = announced.mechanism != Mechanism::complex && announced.mechanism != Mechanism::clep;
  if (is_paired != (ticket.role == TicketRole::agency)) return false;
  if (!announced.member.empty() && announced.member != order.member) return false;
  const Price price = canonical_form(order.instrument).convert(canonical_price(announced));
  return !order.price || !beyond(order.side, price, *order.price);
}

}  // namespace tapewatch::reconcile
