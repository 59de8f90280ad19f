#include "engine/reconcile/reported_fill_finisher.hpp"

#include <algorithm>
#include <cassert>

namespace tapewatch::reconcile {

void ReportedFillFinisher::finish(const ReportedFillRef& report, Timestamp now) {
  if (report->report.is_leg) return finish_leg(report);

  matcher_.match_at_own_price(*report);
  const Quantity repeated = match_overdue(*report, now);
  matcher_.match_at_any_price(*report);
  assert(report->open >= 0 && report->open + repeated <= report->size());

  if (report->open > 0) report_excess(*report, now);
  if (repeated > 0)
    context_.sink.on_outcome(
        unlinked_report("late_report", *report, size_at_price(repeated, report->price())));
  if (repeated < report->size()) pass_on(*report, report->size() - repeated);
}

void ReportedFillFinisher::finish_leg(const ReportedFillRef& leg) {
  const OrderRef& order = leg->order;
  PendingFills& account = order->fills;
  if (account.has_strategy_reports) return;
  matcher_.use_leg_reports(order);
  if (leg->open == 0) return;

  account.legs.erase(std::ranges::find(account.legs, leg.get()));
  if (account.last_leg_tried == leg.get()) account.last_leg_tried = nullptr;
  if (order->is_seen()) {
    context_.sink.on_outcome(
        unlinked_report("leg_of_no_whole_fill", *leg, size_at_price(leg->open, leg->price())));
  } else {
    // The strategy is unknown, so the leg is all that can be said.
    pass_on(*leg, leg->open);
  }
}

// Returns the size that was passed on already, as modelled.
Quantity ReportedFillFinisher::match_overdue(ReportedFill& report, Timestamp now) {
  std::vector<OverdueFill>& overdue = report.order->fills.overdue;
  Quantity repeated = 0;
  auto each = std::ranges::lower_bound(overdue, report.time - report_patience, {}, &OverdueFill::time);
  for (std::size_t n = 0; n < max_candidates && each != overdue.end() && report.open > 0; ++n) {
    const Quantity size = each->price == report.price() ? std::min(each->size, report.open) : 0;
    report.open -= size;
    each->size -= size;
    if (each->refuted && size > 0) {
      restore(*each, report, size, now);
    } else {
      repeated += size;
    }
    if (each->size > 0) {
      ++each;
      continue;
    }
    if (each->missing) --each->missing->count;
    each = overdue.erase(each);
  }
  return repeated;
}

// The model's fill was taken back for want of this report.
void ReportedFillFinisher::restore(const OverdueFill& overdue, ReportedFill& report, Quantity size,
                                   Timestamp now) {
  const auto model = std::make_shared<ModelFill>();
  model->fill = *overdue.refuted;
  if (!model->fill.auction_id.empty()) model->fill.auction_id = overdue.missing->difference.auction_id;
  report.shares.push_back({model, size});
  orders_.adopt_fill(report.order, size, now);
  if (!overdue.refuted_contra_fill || !context_.adopts()) return;

  Fill contra_fill = *overdue.refuted_contra_fill;
  contra_fill.time = report.time;
  contra_fill.size = size;
  contra_fill.auction_id = model->fill.auction_id;
  const OrderRef order = orders_.of(*contra_fill.ticket);
  if (!order->is_seen()) order->ticket = contra_fill.ticket;
  orders_.adopt_fill(order, size, now);
  if (order != report.order) order->fills.overdue.push_back({contra_fill.time, contra_fill.price, size});
  auctions_.on_concluded_fill(std::move(contra_fill));
}

void ReportedFillFinisher::report_excess(ReportedFill& report, Timestamp now) {
  const OrderRef& order = report.order;
  const Sighting& sighting = report.sightings.front();
  if (order->is_quote) {
    if (TicketRef standing = context_.model.standing_quote(report.report))
      order->ticket = std::move(standing);
    if (order->is_seen()) orders_.note_report(*order, ReportState::fill, sighting.channel);
  }
  if (!order->is_seen() && !context_.has_complete_flow()) return;
  // The model rejected the order, which is reported already as a missing reject.
  if (order->model_answer == Answer::rejected) return;

  PendingFills& account = order->fills;
  const Quantity matched = account.matched_near(context_, report.time);
  if (std::exchange(account.excess_since, account.matched_since) != account.matched_since) account.excess = 0;
  account.excess += report.open;
  context_.raise({.time = report.time,
                  .kind = matched > 0 ? DifferenceKind::size : DifferenceKind::unexpected_fill,
                  .ticket = orders_.ticket_for(*order, report.report, sighting),
                  .auction_id = report.report.auction_id,
                  .expected = matched > 0 ? std::to_string(matched) : "no fill",
                  .observed = matched > 0 ? std::to_string(matched + account.excess)
                                          : size_at_price(report.open, report.price()),
                  .sighting = sighting});

  // A quote sent since then already allows for the fill.
  const bool is_stale =
      order->is_quote && (order->ticket->received > report.time ||
                          order->ticket->order.side != side_of(report).value_or(order->ticket->order.side));
  if (order->is_seen() && !is_stale) orders_.adopt_fill(order, report.open, now);
}

Fill ReportedFillFinisher::observed_fill(const ReportedFill& report) {
  const Fill* model = report.shares.empty() ? nullptr : &report.shares.front().model->fill;
  Fill fill{.time = report.time,
            .ticket = ticket_of(report),
            .side = side_of(report),
            .price = report.price(),
            .execution = report.number != 0 ? report.number : context_.new_execution(),
            .auction_id = report.report.auction_id,
            .trade_id = report.report.trade_id,
            .basis = Basis::observed,
            .execution_id = report.report.execution_id};
  // With room for its print, on two feeds.
  fill.sightings.reserve(report.sightings.size() + 2);
  fill.sightings.assign(report.sightings.begin(), report.sightings.end());
  if (model == nullptr) {
    fill.aggressor = fill.ticket->role != TicketRole::quote && was_seen(fill.ticket) &&
                     context_.close_in_time(fill.ticket->received, fill.time);
    return fill;
  }
  fill.aggressor = model->aggressor;
  fill.modelled = model->modelled;
  // At a worse price than the auction's it may be the remainder's trade, just after. Only the report can say.
  const bool may_follow_auction =
      model->aggressor && beyond(*model->side, fill.price, model->price) && !fill.ticket->cross;
  if (!model->auction_id.empty() &&
      (!may_follow_auction || !fill.auction_id.empty() || !auctions_.is_clep(model->auction_id)))
    fill.auction_id = model->auction_id;
  if (model->price == fill.price) fill.why = model->why;
  return fill;
}

const TicketRef& ReportedFillFinisher::ticket_of(const ReportedFill& report) {
  if (!report.shares.empty()) return report.shares.front().model->fill.ticket;
  return orders_.ticket_for(*report.order, report.report, report.sightings.front());
}

// One row for each contra side: by the trade id if that shows them all, and otherwise by the model.
void ReportedFillFinisher::pass_on(const ReportedFill& report, Quantity size) {
  if (!context_.adopts() && report.order->is_seen()) return;
  Fill whole = observed_fill(report);
  struct Part {
    TicketRef contra;
    std::uint64_t execution = 0;
    Quantity size = 0;
  };
  absl::InlinedVector<Part, 2> parts;
  const auto add = [&](const TicketRef& contra, Quantity most, std::uint64_t execution) {
    const Quantity part = std::min(most, size);
    if (part == 0) return;
    size -= part;
    if (parts.empty() || parts.back().contra != contra) parts.push_back({contra, execution});
    parts.back().size += part;
  };

  if (!report.report.is_leg) {
    for (const ReportedFill* contra : matcher_.trades().contras_of(report)) {
      // The two sides are concluded apart, and must choose the same execution number: the smaller report's.
      const bool is_mine =
          std::pair(report.size(), report.number) < std::pair(contra->size(), contra->number);
      add(ticket_of(*contra), contra->size(), is_mine ? report.number : contra->number);
    }
  }
  for (const Share& share : report.shares) {
    const ModelFill& model = *share.model;
    if (size == 0) break;
    const Quantity named = model_finisher_.take_contras_part(report, share);
    add(model.fill.contra, named, model.fill.execution);
    add(nullptr, share.size - named, model.fill.execution);
  }
  add(nullptr, size, whole.execution);
  assert(size == 0);
  const auto pass = [&](Part& part, Fill&& fill) {
    // The model's arithmetic was for another party.
    if (!part.contra && !report.shares.empty() && report.shares.front().model->fill.contra) fill.why = {};
    fill.contra = std::move(part.contra);
    fill.execution = part.execution;
    fill.size = part.size;
    auctions_.on_concluded_fill(std::move(fill));
  };
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) pass(parts[i], Fill(whole));
  if (!parts.empty()) pass(parts.back(), std::move(whole));
}

}  // namespace tapewatch::reconcile
