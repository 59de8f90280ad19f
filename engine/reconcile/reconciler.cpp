#include "engine/reconcile/reconciler.hpp"

#include <algorithm>

#include "model/overloaded.hpp"

namespace tapewatch::reconcile {

Reconciler::Reconciler(MarketState& market, ReconcileMode mode, Model& model, OutcomeSink& sink)
    : context_{market, model, sink, mode} {}

void Reconciler::on_model_outcome(Outcome&& outcome) {
  std::visit(Overloaded{[&](OrderEvent& event) {
                          advance_to(event.time);
                          pass_on(event);
                          on_order_event(event);
                        },
                        [&](Collar& collar) {
                          on_collar(collar);
                          context_.sink.on_outcome(std::move(collar));
                        },
                        [&](Fill& fill) {
                          advance_to(fill.time);
                          fills_.on_model_fill(std::move(fill));
                        },
                        [&](AuctionStarted& started) {
                          advance_to(started.auction.start);
                          auctions_.on_model_start(std::move(started.auction));
                        },
                        [&](Auction& auction) {
                          advance_to(auction.end);
                          auctions_.on_model_end(std::move(auction));
                        },
                        [&](auto& other) { context_.sink.on_outcome(std::move(other)); }},
             outcome);
}

// The words go with the copy: nothing here reads them.
void Reconciler::pass_on(OrderEvent& event) {
  std::string detail = std::exchange(event.why.detail, {});
  Outcome copy(event);
  std::get<OrderEvent>(copy).why.detail = std::move(detail);
  context_.sink.on_outcome(std::move(copy));
}

void Reconciler::on_order_event(const OrderEvent& event) {
  context_.races.note(event);
  const OrderRef order = answers_.on_order_event(event);
  if (!order) return;
  // A notice can show that the exchange took a cross which the model did not.
  const bool is_rejected_cross =
      event.kind == OrderEventKind::rejected && event.ticket->role == TicketRole::agency;
  if (event.kind == OrderEventKind::accepted || is_rejected_cross) auctions_.on_order(order, event.time);
  if (event.kind == OrderEventKind::posted) book_.on_posted(order, event.time);
}

void Reconciler::on_collar(const Collar& collar) {
  if (collar.kind != CollarKind::mpc) return;
  const OrderRef order = orders_.find(*collar.ticket);
  if (order && !order->first_collar) order->first_collar = collar.price;
}

void Reconciler::expect(const Event& event) const {
  if (const auto* order = std::get_if<Order>(&event.body)) orders_.expect(order->member, order->id);
  if (const auto* cancel = std::get_if<Cancel>(&event.body)) orders_.expect(cancel->member, cancel->id);
}

void Reconciler::on_event(const Event& event) {
  const Sighting sighting = sighting_of(event);
  context_.races.note(event);
  awaited_.note(event);
  std::visit(Overloaded{[&](const Trade& trade) {
                          if (trade.venue == context_.market.home_venue())
                            print_linker_.on_print(trade, sighting);
                        },
                        [&](const Report& report) { on_report(report, sighting); },
                        [&](const AuctionNotice& notice) { auctions_.on_notice(notice, sighting); },
                        [&](const BookOrder& shown) { book_.on_shown(shown, sighting); },
                        [&](const BookOrderClosed& closed) { book_.on_closed(closed, sighting); },
                        [&](const Status& status) {
                          if (status.state == TradingState::halted)
                            auctions_.on_halt(status.underlying, event.time);
                        },
                        [](const auto& /*other*/) {}},
             event.body);
}

// The exchange routed the order on. Its own book lost that much of it, and made no execution.
void Reconciler::on_fill_elsewhere(const Report& report, const Sighting& sighting) {
  const OrderRef order = orders_.of(report);
  answers_.on_report(order, report, sighting);
  if (context_.adopts() && order->is_seen()) context_.model.adopt_fill(order->ticket, *report.size);
  context_.sink.on_outcome(
      Unlinked{"filled_at_other_venue", sighting, report.member, report.id, report.instrument,
               size_at_price(*report.size, *report.price) + " on " + to_string(*report.filled_at)});
}

void Reconciler::on_report(const Report& report, const Sighting& sighting) {
  if (report.state == ReportState::fill && report.filled_at &&
      report.filled_at != context_.market.home_venue())
    return on_fill_elsewhere(report, sighting);
  if (report.state == ReportState::fill_cancelled || report.state == ReportState::fill_corrected) {
    return changes_.on_report(report, sighting);
  }
  const OrderRef order = orders_.of(report);
  answers_.on_report(order, report, sighting);
  if (report.state == ReportState::fill) fills_.on_report(order, report, sighting);
  if (report.state == ReportState::cancelled && report.id.empty() && context_.adopts()) {
    if (const TicketRef quote = context_.model.standing_quote(report)) context_.model.adopt_removal(quote);
  }
}

Timestamp Reconciler::next_deadline() const {
  return std::min({answers_.next_deadline(), fills_.next_deadline(), book_.next_deadline(),
                   auctions_.next_deadline(), print_linker_.next_deadline(), changes_.next_deadline()});
}

// At one instant the order matters: each part relies on what those before it have concluded.
void Reconciler::advance_to(Timestamp time) {
  for (Timestamp now = next_deadline(); now <= time && now != never; now = next_deadline()) {
    context_.races.advance_to(now);
    orders_.forget_finished(now);
    answers_.advance_to(now);
    fills_.advance_to(now);
    book_.advance_to(now);
    auctions_.advance_to(now);
    print_linker_.advance_to(now);
    changes_.advance_to(now);
  }
  if (time != never) forget_finished(time);
}

void Reconciler::finish() {
  advance_to(never);
  awaited_.finish();
}

}  // namespace tapewatch::reconcile
