#include "engine/reconcile/order_status_linker.hpp"

namespace tapewatch::reconcile {
namespace {

Answer answer_in(ReportState state) {
  if (state == ReportState::rejected) return Answer::rejected;
  return state == ReportState::cancelled ? Answer::none : Answer::accepted;
}

Difference missing_reject(const LinkedOrder& order, Timestamp time, std::string observed) {
  return {.time = time,
          .kind = DifferenceKind::missing_reject,
          .ticket = order.ticket,
          .expected = "rejected (" + std::string(order.reject_reason) + ")",
          .observed = std::move(observed),
          .reason = order.reject_reason,
          .sighting = order.answer_sighting};
}

Difference unexpected_reject(const TicketRef& ticket, const Sighting& sighting) {
  return {.time = sighting.time,
          .kind = DifferenceKind::unexpected_reject,
          .ticket = ticket,
          .expected = was_seen(ticket) ? "accepted" : "no such order",
          .observed = "rejected",
          .sighting = sighting};
}

/// Clears what was said of an earlier order under the same id.
void start_afresh(LinkedOrder& order) {
  order.reject_reason = {};
  order.record_answer = Answer::none;
  order.answer_sighting.reset();
  order.awaited_reject.reset();
  order.reported_size = 0;
  order.closed_by_record = false;
  order.first_collar.reset();
  order.has_posted = false;
}

}  // namespace

OrderRef OrderStatusLinker::on_order_event(const OrderEvent& event) {
  const Ticket& ticket = *event.ticket;
  if (ticket.order.id.empty()) return nullptr;
  if (event.kind == OrderEventKind::request_rejected) {
    if (const OrderRef named = orders_.find(ticket)) named->has_refused_request = true;
    return nullptr;
  }

  OrderRef order = orders_.of(ticket);
  if (event.kind == OrderEventKind::rejected && order->model_answer == Answer::accepted &&
      order->ticket != event.ticket) {
    order->has_refused_request = true;
    return nullptr;
  }
  if (event.kind == OrderEventKind::accepted || event.kind == OrderEventKind::rejected) {
    enter(order, event);
  } else if (order->ticket == event.ticket) {
    order->open = event.kind == OrderEventKind::posted ? event.size : 0;
  }
  orders_.touch(order, event.time);
  return order;
}

void OrderStatusLinker::enter(const OrderRef& order, const OrderEvent& event) {
  const Ticket& ticket = *event.ticket;
  if (!order->is_seen() && order->answer_sighting) context_.races.note_disagreeing_clocks(ticket.underlying);
  if (order->is_seen() && order->ticket != event.ticket) start_afresh(*order);
  order->ticket = event.ticket;
  if (ticket.role == TicketRole::contra) orders_.note_contra(order);
  if (event.kind == OrderEventKind::accepted) {
    order->model_answer = Answer::accepted;
    order->open = event.size;
  } else {
    order->model_answer = Answer::rejected;
    order->reject_reason = event.reason;
    rejects_.push(event.time + context_.window(), order);
  }
  const OrderRef replaced = ticket.replaces.empty() ? nullptr : orders_.replaced_by(ticket);
  if (replaced && replaced != order && order->model_answer == Answer::accepted) {
    replaced->closed_by_record = true;
    order->reported_size += replaced->reported_size;
    orders_.touch(replaced, event.time);
  }
  compare_answers(*order);
}

void OrderStatusLinker::on_report(const OrderRef& order, const Report& report, const Sighting& sighting) {
  if (order->is_seen()) orders_.note_report(*order, report.state, sighting.channel);
  if (report.state == ReportState::cancelled) order->closed_by_record = true;
  if (order->awaited_reject) order->awaited_reject->count = 0;

  const Answer answer = answer_in(report.state);
  const bool refuses_a_request =
      answer == Answer::rejected && (order->record_answer == Answer::accepted || order->has_refused_request);
  if (refuses_a_request) {
    if (!order->has_refused_request) keep_unlinked("reject_of_a_request", {order, report, sighting});
  } else if (order->record_answer == Answer::none && answer != Answer::none && !order->is_quote) {
    order->record_answer = answer;
    order->answer_sighting = sighting;
    if (order->is_seen()) compare_answers(*order);
  }

  // The model may be about to cancel it too, or to fill it first as its auction ends.
  const bool may_remove = report.state == ReportState::cancelled && order->open > 0;
  if (!order->is_seen() || may_remove) {
    reports_.push(sighting.time + context_.window(), {order, report, sighting});
  }
  orders_.touch(order, sighting.time);
}

void OrderStatusLinker::compare_answers(LinkedOrder& order) {
  if (order.record_answer == Answer::none || order.record_answer == order.model_answer) return;
  if (order.record_answer == Answer::rejected) {
    context_.raise(unexpected_reject(order.ticket, *order.answer_sighting));
    orders_.adopt_removal(order);
  } else if (order.model_answer == Answer::rejected) {
    context_.raise(missing_reject(order, order.answer_sighting->time, "accepted"));
    if (context_.adopts()) context_.model.adopt_acceptance(order.ticket);
  }
}

void OrderStatusLinker::advance_to(Timestamp now) {
  while (const auto waiting = reports_.pop_due(now)) conclude(*waiting, now);
  while (const auto order = rejects_.pop_due(now)) conclude_reject(**order, now - context_.window());
}

void OrderStatusLinker::conclude(const WaitingReport& waiting, Timestamp now) {
  LinkedOrder& order = *waiting.order;
  const ReportState state = waiting.report.state;
  if (order.is_seen()) {
    orders_.note_report(order, state, waiting.sighting.channel);
    if (state == ReportState::cancelled && order.closed_by_record && !order.is_quote) {
      orders_.adopt_removal(order);
    }
    orders_.touch(waiting.order, now);
  } else if (state != ReportState::fill) {
    keep_unlinked(order.is_quote ? "report_for_a_quote" : "report_for_unknown_order", waiting);
    if (state == ReportState::rejected && !order.is_quote && context_.has_complete_flow()) {
      context_.raise(
          unexpected_reject(orders_.ticket_for(order, waiting.report, waiting.sighting), waiting.sighting));
    }
  }
}

void OrderStatusLinker::conclude_reject(LinkedOrder& order, Timestamp time) {
  if (order.model_answer != Answer::rejected || order.record_answer != Answer::none) return;
  const std::optional<ChannelId> channel = orders_.answer_channel(*order.ticket);
  if (!channel || order.closed_by_record) return;
  order.awaited_reject = awaited_.hold({missing_reject(order, time, "no report"), channel});
}

void OrderStatusLinker::keep_unlinked(std::string_view reason, const WaitingReport& waiting) {
  const Report& report = waiting.report;
  std::string detail(name(report.state));
  if (!report.text.empty()) detail += ": " + report.text;
  const Instrument& instrument =
      waiting.order->is_seen() ? waiting.order->ticket->order.instrument : report.instrument;
  context_.sink.on_outcome(
      Unlinked{reason, waiting.sighting, report.member, report.id, instrument, std::move(detail)});
}

}  // namespace tapewatch::reconcile
