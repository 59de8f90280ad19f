#include "engine/matcher/outcome_writer.hpp"

#include <cassert>

namespace tapewatch::matching {

void OutcomeWriter::note(OrderEventKind kind, const LiveOrder& order, std::optional<Price> price,
                         Ruling ruling) {
  assert(!order.is_quote());
  sink_.on_outcome(OrderEvent{now_, order.ticket(), kind, price, order.open, ruling.reason,
                              std::move(ruling.why), ++step_});
}

void OutcomeWriter::accepted(const LiveOrder& order, Ruling ruling) {
  note(OrderEventKind::accepted, order, order.terms().price, std::move(ruling));
}

void OutcomeWriter::refused(OrderEventKind kind, const TicketRef& ticket, Ruling ruling) {
  const Order& order = ticket->order;
  sink_.on_outcome(
      OrderEvent{now_, ticket, kind, order.price, order.size, ruling.reason, std::move(ruling.why), ++step_});
}

void OutcomeWriter::posted(const LiveOrder& order, Why why) {
  if (!order.is_quote())
    note(OrderEventKind::posted, order, order.own(*order.book_price), {{}, std::move(why)});
}

void OutcomeWriter::ended(OrderEventKind kind, const LiveOrder& order, Ruling ruling) {
  if (!order.is_quote()) note(kind, order, order.terms().price, std::move(ruling));
}

void OutcomeWriter::limited(const LiveOrder& order, PriceLimit limit) {
  sink_.on_outcome(Collar{now_, order.ticket(), limit.kind, limit.price, limit.reference, limit.restrains,
                          std::move(limit.why), ++step_});
}

void OutcomeWriter::filled(const LiveOrder& order, Liquidity liquidity, TicketRef contra,
                           const Match& match) {
  sink_.on_outcome(Fill{.time = now_,
                        .ticket = order.ticket(),
                        .contra = std::move(contra),
                        .side = order.terms().side,
                        .price = order.own(match.price),
                        .size = match.size,
                        .execution = execution_,
                        .aggressor = liquidity == Liquidity::takes,
                        .auction_id = std::string(match.auction_id),
                        .why = match.why,
                        .modelled = next_moment()});
}

}  // namespace tapewatch::matching
