#include "db/write/outcome_rows.hpp"

namespace tapewatch {

namespace {

sql::Value time_of(const std::optional<ModelMoment>& moment) {
  return moment ? sql::Value(moment->time) : sql::Value();
}

ModelStep step_of(const std::optional<ModelMoment>& moment) { return moment ? moment->step : 0; }

}  // namespace

void OutcomeRows::add(const Outcome& outcome) {
  std::visit([this](const auto& each) { write(each); }, outcome);
}

void OutcomeRows::flush() {
  tickets_.flush();
  for (sql::BulkInsert* rows :
       {&events_, &collars_, &fills_, &fill_cancels_, &auctions_, &responses_, &allocations_, &prints_,
        &print_tickets_, &differences_, &unlinked_, &sightings_}) {
    rows->flush();
  }
}

void OutcomeRows::write(const OrderEvent& event) {
  const RowId id = context_.new_id();
  const sql::Value seq = event.kind == OrderEventKind::request_rejected
                             ? sql::Value()
                             : numbers_.add(id, event.time, event.ticket->underlying);
  events_.add({id, run_, seq, event.time, tickets_.row_of(event.ticket), event.kind, event.price, event.size,
               event.reason, event.why.rule, event.why.detail, event.step});
}

void OutcomeRows::write(const Collar& collar) {
  collars_.add({context_.new_id(), run_, collar.time, tickets_.row_of(collar.ticket), collar.kind,
                collar.price, collar.reference_price, collar.restrains, collar.why.rule, collar.why.detail,
                collar.step});
}

void OutcomeRows::write(const Fill& fill) {
  const RowId id = context_.new_id();
  fills_.add({id, run_, fill.time, tickets_.row_of(fill.ticket), tickets_.row_of(fill.contra), fill.side,
              fill.price, fill.size, fill.aggressor, fill.auction_id, fill.trade_id, fill.basis,
              fill.why.rule, fill.why.detail, sql::Value(), time_of(fill.modelled), step_of(fill.modelled)});
  for (const Sighting& sighting : fill.sightings) write_sighting(id, "fill", sighting);
}

void OutcomeRows::write(const FillCancelled& cancel) {
  const auto [file, record] = context_.place(cancel.source);
  fill_cancels_.add(
      {context_.new_id(), run_, cancel.time, cancel.member, cancel.order_id, cancel.trade_id, file, record});
}

void OutcomeRows::write(const Auction& auction) {
  const RowId id = context_.new_id();
  // clang-format off
  auctions_.add({id, run_, auction.auction_id, auction.mechanism, context_.instrument(auction.instrument),
                 auction.underlying, tickets_.row_of(auction.initiator), auction.member,
                 tickets_.row_of(auction.paired_contra), auction.side, auction.start_price, auction.size,
                 auction.ladder_id, auction.step, auction.start, auction.timer, auction.series_close,
                 auction.national.bid, auction.national.ask, auction.implied_collar, auction.why.rule,
                 auction.why.detail, auction.end, auction.end_reason, auction.filled, auction.basis,
                 auction.modelled_start_price, auction.modelled_filled,
                 time_of(auction.modelled_start), step_of(auction.modelled_start),
                 time_of(auction.modelled_end), step_of(auction.modelled_end), sql::Value()});
  // clang-format on
  for (const AuctionResponse& response : auction.responses) {
    responses_.add({context_.new_id(), run_, id, tickets_.row_of(response.ticket), response.time,
                    response.side, response.price, response.size, response.withdrawn});
  }
  for (const AuctionAllocation& share : auction.allocations) {
    allocations_.add({context_.new_id(), run_, id, tickets_.row_of(share.ticket), share.tier, share.price,
                      share.size, share.basis, tickets_.row_of(share.receiver)});
  }
  if (auction.notice) write_sighting(id, "notice", *auction.notice);
  for (const Sighting& sighting : auction.prints) write_sighting(id, "print", sighting);
}

void OutcomeRows::write(const Print& print) {
  const Trade& trade = print.trade;
  const RowId id = context_.new_id();
  prints_.add({id, run_, print.time, context_.instrument(trade.instrument), print.underlying, trade.price,
               trade.size, std::string_view(&trade.condition, 1), trade.trade_id, trade.action,
               trade.corrected_trade_id, print.auction_id, sql::Value()});
  for (const TicketRef& ticket : print.tickets) {
    print_tickets_.add({context_.new_id(), run_, id, tickets_.row_of(ticket)});
  }
  for (const Sighting& sighting : print.sightings) write_sighting(id, "print", sighting);
}

void OutcomeRows::write(const Difference& difference) {
  const RowId id = context_.new_id();
  differences_.add({id, run_, difference.time, difference.kind, tickets_.row_of(difference.ticket),
                    difference.auction_id, difference.expected, difference.observed, difference.reason,
                    difference.race});
  if (difference.sighting) write_sighting(id, "difference", *difference.sighting);
}

void OutcomeRows::write(const Unlinked& unlinked) {
  const Sighting& sighting = unlinked.sighting;
  const auto [file, record] = context_.place(sighting.source);
  unlinked_.add({context_.new_id(), run_, sighting.time, unlinked.reason, unlinked.member, unlinked.order_id,
                 context_.instrument(unlinked.instrument), unlinked.detail, sighting.feed, file, record});
}

void OutcomeRows::write_sighting(RowId subject, std::string_view role, const Sighting& sighting) {
  const auto [file, record] = context_.place(sighting.source);
  sightings_.add({context_.new_id(), run_, subject, role, sighting.time, sighting.feed, file, record});
}

}  // namespace tapewatch
