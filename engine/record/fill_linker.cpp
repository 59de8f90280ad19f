#include "engine/record/fill_linker.hpp"

#include "engine/record/leg_reports.hpp"

namespace tapewatch::record {
namespace {

bool are_twins(const Fill& a, const Fill& b) {
  return a.execution == b.execution && a.contra == b.ticket && b.contra == a.ticket && a.size == b.size &&
         is_complex(a.ticket->order.instrument) == is_complex(b.ticket->order.instrument);
}

bool reports_a_leg(const Report& report, const OrderRecord& order) {
  const bool is_complex_order = order.is_seen() && is_complex(order.ticket->order.instrument);
  return report.is_leg || (is_complex_order && is_named(report.instrument) && !is_complex(report.instrument));
}

}  // namespace

void FillLinker::on_model_fill(Fill&& fill) {
  const OrderRef order = orders_.of(*fill.ticket);
  if (order->is_quote || !order->is_seen()) order->ticket = fill.ticket;
  order->open = std::max<Quantity>(order->open - fill.size, 0);
  orders_.touch(order, fill.time);

  const auto model = std::make_shared<ModelFill>();
  model->fill = std::move(fill);
  model->order = order;
  model->open = model->fill.size;
  join_execution(model);
  modelled_.push(model->fill.time + context_.window(), model);

  order->fills.modelled.add(*model);
}

// The model gives an execution's fills one after the other, and a strategy's before its legs'.
void FillLinker::join_execution(const ModelFillRef& model) {
  const Fill& fill = model->fill;
  if (const ModelFillRef previous = latest_.lock(); previous && are_twins(previous->fill, fill)) {
    model->twin = previous;
    previous->twin = model;
  }
  latest_ = model;
  if (is_complex(fill.ticket->order.instrument)) {
    latest_complex_ = model;
  } else if (const ModelFillRef whole = latest_complex_.lock(); whole && whole->fill.ticket == fill.contra) {
    model->legged_by = whole;
  }
}

void FillLinker::on_report(const OrderRef& order, const Report& report, const Sighting& sighting) {
  const auto fill = std::make_shared<ReportedFill>();
  fill->report = report;
  fill->order = order;
  fill->time = sighting.time;
  fill->sightings = {sighting};
  if (!order->is_quote && order->is_seen() && !reports_a_leg(report, *order)) fill->report.side.reset();

  if (!report.price || report.size.value_or(0) <= 0) {
    order->fills.vague_report = sighting.time;
    keep_unlinked("fill_without_price_or_size", *fill, {});
  } else if (reports_a_leg(report, *order)) {
    fill->report.is_leg = true;
    fill->open = fill->size();
    if (!order->fills.has_strategy_reports) order->fills.legs.push_back(fill.get());
    reported_.push(fill->time + context_.window(), fill);
  } else {
    order->fills.has_strategy_reports = true;
    order->fills.legs.clear();
    enter(fill);
  }
}

void FillLinker::enter(const ReportedFillRef& report) {
  report->number = context_.new_execution();
  if (ReportedFill* original = trades_.original_of(*report)) {
    original->sightings.push_back(report->sightings.front());
    // The quote's own report came second, so the model's fill has been shown all the same.
    if (original->order != report->order) report->order->fills.vague_report = report->time;
    return;
  }
  OrderRecord& order = *report->order;
  order.reported_size += report->size();
  order.last_reported_fill = report->time;
  orders_.touch(report->order, report->time);
  trades_.add(report);
  reported_.push(report->time + context_.window(), report);

  report->open = report->size();
  order.fills.reported.add(*report);
}

int FillLinker::likeness(const ModelFill& model, const ReportedFill& report) const {
  const ModelFillRef twin = model.twin.lock();
  const bool twin_is_reported = twin && !(twin->reports.empty() && twin->order->fills.reported.empty());
  const std::vector<const ReportedFill*> contras = trades_.contras_of(report);
  const bool same_contra = contras.empty() ? report.report.trade_id.empty() || !twin_is_reported
                                           : twin && includes_member(contras, twin->order->member);
  return (same_contra ? 2 : 0) + (model.open == report.open ? 1 : 0);
}

void FillLinker::match_at_own_price(ModelFill& model) {
  const auto rate = [&](const ReportedFill& report) { return likeness(model, report); };
  while (model.open > 0) {
    ReportedFill* report = model.order->fills.reported.best_at(model.price(), model.side(), rate);
    if (report == nullptr) return;
    match(model, *report);
  }
}

void FillLinker::match_at_own_price(ReportedFill& report) {
  const auto rate = [&](const ModelFill& model) { return likeness(model, report); };
  while (report.open > 0) {
    ModelFill* model = report.order->fills.modelled.best_at(report.price(), report.side(), rate);
    if (model == nullptr) return;
    match(*model, report);
  }
}

void FillLinker::match(ModelFill& model, ReportedFill& report) {
  FillAccount& account = model.order->fills;
  const Quantity size = std::min(model.open, report.open);
  report.shares.push_back({model.shared_from_this(), size});
  model.reports.emplace_back(report.weak_from_this(), size);
  model.open -= size;
  report.open -= size;
  if (model.open == 0) account.modelled.remove(model);
  if (report.open == 0) account.reported.remove(report);

  if (!context_.close_in_time(account.matched_since, model.fill.time)) {
    account.matched = 0;
    account.matched_since = model.fill.time;
    account.mispriced.reset();
  }
  account.matched += size;
  account.standing_absence = nullptr;
  if (model.price() == report.price()) return;

  model.repriced += size;
  model.reported_price = report.price();
  const std::pair prices(model.price(), report.price());
  if (std::exchange(account.mispriced, prices) == prices) return;
  context_.sink.on_outcome(Difference{.time = report.time,
                                      .kind = DifferenceKind::price,
                                      .ticket = model.fill.ticket,
                                      .auction_id = auctions_.final_id(model.fill.auction_id),
                                      .expected = to_string(model.price()),
                                      .observed = to_string(report.price()),
                                      .sighting = report.sightings.front()});
}

Quantity FillLinker::matched_near(const OrderRecord& order, Timestamp time) const {
  return context_.close_in_time(order.fills.matched_since, time) ? order.fills.matched : 0;
}

void FillLinker::use_leg_reports(const OrderRef& order) {
  FillAccount& account = order->fills;
  if (account.legs.empty() || !order->is_seen() || account.legs.back() == account.last_leg_tried) return;
  for (ReportedFill& whole : assemble_legs(order->ticket->order, account.legs)) {
    whole.order = order;
    enter(std::make_shared<ReportedFill>(std::move(whole)));
  }
  account.last_leg_tried = account.legs.empty() ? nullptr : account.legs.back();
  if (!account.legs.empty()) account.vague_report = account.legs.back()->time;
}

void FillLinker::hand_over(Fill&& fill) {
  auctions_.attribute(fill);
  tape_.on_fill(std::move(fill));
}

void FillLinker::keep_unlinked(std::string_view reason, const ReportedFill& report, std::string detail) {
  const OrderRecord& order = *report.order;
  const bool names_instrument = is_named(report.report.instrument) || !order.is_seen();
  context_.sink.on_outcome(Unlinked{
      reason, report.sightings.front(), order.member, report.report.id,
      names_instrument ? report.report.instrument : order.ticket->order.instrument, std::move(detail)});
}

void FillLinker::advance_to(Timestamp now) {
  std::vector<ModelFillRef> due;
  while (auto model = modelled_.pop_due(now)) due.push_back(std::move(*model));
  if (!due.empty()) settle(due);
  while (const auto report = reported_.pop_due(now)) settle(*report, now);
  trades_.forget_old(now);
}

}  // namespace tapewatch::record
