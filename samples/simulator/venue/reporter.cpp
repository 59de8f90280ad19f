#include "samples/simulator/venue/reporter.hpp"

namespace tapewatch::sim {
namespace {

bool came_by_mei(const Ticket& ticket) {
  return ticket.role == TicketRole::quote || ticket.order.flags.has(OrderFlag::equote);
}

/// Nothing if the exchange sends no report of it.
std::optional<ReportState> reported_state(const OrderEvent& event) {
  switch (event.kind) {
    case OrderEventKind::accepted:
      return event.ticket->replaces.empty() ? ReportState::accepted : ReportState::replaced;
    case OrderEventKind::rejected:
      return ReportState::rejected;
    case OrderEventKind::cancelled:
    case OrderEventKind::expired:
      return event.reason == "replaced" ? std::nullopt : std::optional(ReportState::cancelled);
    case OrderEventKind::posted:
    case OrderEventKind::request_rejected:
      break;
  }
  return std::nullopt;
}

}  // namespace

void Reporter::on_order_event(const OrderEvent& event) {
  const Order& order = event.ticket->order;
  const std::optional<ReportState> state = reported_state(event);
  if (!state) return;
  encode::FixExecution& account = account_of(order);
  if (account.exchange_order_id == 0) account.exchange_order_id = ++last_order_id_;
  account.open = event.kind == OrderEventKind::accepted ? event.size : 0;
  if (state == ReportState::replaced) account.filled = order.size - account.open;

  Report report{.id = order.id,
                .member = order.member,
                .state = *state,
                .size = event.size,
                .instrument = order.instrument,
                .side = order.side};
  if (!came_by_mei(*event.ticket)) {
    report.text = event.reason;
    encode::FixExecution stated = account;
    if (state == ReportState::replaced) stated.replaces = event.ticket->replaces;
    send_fix(report, std::move(stated));
  } else if (state == ReportState::cancelled) {
    network_.mei(order.member).report(network_.by_id(report));
  }
}

void Reporter::on_fill(const Ticket& ticket, Report report) {
  report.id = ticket.order.id;
  report.member = ticket.order.member;
  report.state = ReportState::fill;
  encode::FixExecution& account = account_of(ticket.order);
  if (!report.is_leg) {
    account.filled += *report.size;
    account.open -= *report.size;
  }
  if (!came_by_mei(ticket)) return send_fix(report, account);
  // MEI reports a strategy's fill by its legs alone.
  if (!is_complex(report.instrument)) network_.mei(report.member).report(network_.by_id(report));
}

bool Reporter::is_open(const Order& order) const {
  const auto account = accounts_.find({order.member, order.id});
  return account != accounts_.end() && account->second.open > 0;
}

void Reporter::send_fix(const Report& report, encode::FixExecution account) {
  FixLine& line = network_.fix(report.member);
  account.execution_id = ++last_execution_id_;
  account.time = line.exchange_time();
  const encode::FixMessage message = encode::fix_report(report, account);
  line.send(encode::Party::exchange, message);
  if (report.state == ReportState::fill) network_.drop_copy().send(encode::Party::exchange, message);
}

}  // namespace tapewatch::sim
