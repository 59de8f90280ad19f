#include "engine/reconcile/fill_matcher.hpp"

#include <cassert>

#include "engine/reconcile/strategy_fills_from_legs.hpp"

namespace tapewatch::reconcile {
namespace {

/// Whether it fits an earlier fill that went unreported. Taken for this one, that fill would count twice.
bool is_late_for_another(const ReportedFill& report) {
  const std::vector<OverdueFill>& overdue = report.order->fills.overdue;
  const auto first = std::ranges::lower_bound(overdue, report.time - report_patience, {}, &OverdueFill::time);
  const auto last = first + std::min<std::ptrdiff_t>(overdue.end() - first, max_candidates);
  return std::any_of(first, last, [&](const OverdueFill& each) { return each.price == report.price(); });
}

bool reports_a_leg(const Report& report, const LinkedOrder& order) {
  const bool is_complex_order = order.is_seen() && is_complex(order.ticket->order.instrument);
  return report.is_leg || (is_complex_order && is_named(report.instrument) && !is_complex(report.instrument));
}

}  // namespace

void FillMatcher::add_report(const OrderRef& order, const Report& report, const Sighting& sighting) {
  const auto fill = std::make_shared<ReportedFill>();
  fill->report = report;
  fill->order = order;
  fill->time = sighting.time;
  fill->sightings = {sighting};
  if (!order->is_quote && order->is_seen() && !reports_a_leg(report, *order)) fill->report.side.reset();

  if (!report.price || report.size.value_or(0) <= 0) {
    order->fills.vague_report = sighting.time;
    context_.sink.on_outcome(unlinked_report("fill_without_price_or_size", *fill, {}));
  } else if (reports_a_leg(report, *order)) {
    fill->report.is_leg = true;
    fill->open = fill->size();
    if (!order->fills.has_strategy_reports) order->fills.legs.push_back(fill.get());
    waiting_.push(fill->time + context_.window(), fill);
  } else {
    order->fills.has_strategy_reports = true;
    order->fills.legs.clear();
    enter(fill);
  }
}

void FillMatcher::enter(const ReportedFillRef& report) {
  report->number = context_.new_execution();
  if (ReportedFill* original = trades_.original_of(*report)) {
    original->sightings.push_back(report->sightings.front());
    // A drop copy reported this fill under an order id first. The maker's quote did fill, so it must not be
    // refuted.
    if (original->order != report->order) report->order->fills.vague_report = report->time;
    return;
  }
  LinkedOrder& order = *report->order;
  order.reported_size += report->size();
  order.last_reported_fill = report->time;
  orders_.touch(report->order, report->time);
  trades_.add(report);
  waiting_.push(report->time + context_.window(), report);

  report->open = report->size();
  order.fills.reported.add(*report);
}

int FillMatcher::likeness(const ModelFill& model, const ReportedFill& report) const {
  const ModelFillRef contra_fill = model.contra_fill.lock();
  const bool contra_is_reported =
      contra_fill && !(contra_fill->reports.empty() && contra_fill->order->fills.reported.empty());
  const ContraReports contras = trades_.contras_of(report);
  const bool same_contra = contras.empty()
                               ? report.report.trade_id.empty() || !contra_is_reported
                               : contra_fill && includes_member(contras, contra_fill->order->member);
  return (same_contra ? 2 : 0) + (model.open == report.open ? 1 : 0);
}

void FillMatcher::match_at_own_price(ModelFill& model) {
  const auto rate = [&](const ReportedFill& report) { return likeness(model, report); };
  while (model.open > 0) {
    ReportedFill* report = model.order->fills.reported.best_at(model.price(), model.side(), rate);
    if (report == nullptr) return;
    match(model, *report);
  }
}

void FillMatcher::match_at_own_price(ReportedFill& report) {
  const auto rate = [&](const ModelFill& model) { return likeness(model, report); };
  while (report.open > 0) {
    ModelFill* model = report.order->fills.modelled.best_at(report.price(), report.side(), rate);
    if (model == nullptr) return;
    match(*model, report);
  }
}

void FillMatcher::match_at_any_price(ModelFill& model) {
  PendingFills& account = model.order->fills;
  while (model.open > 0) {
    ReportedFill* report = account.reported.near(model.price(), model.side());
    if (report == nullptr || is_late_for_another(*report)) break;
    match_at_own_price(*report);
    if (report->open > 0) match(model, *report);
  }
  account.modelled.remove(model);
}

void FillMatcher::match_at_any_price(ReportedFill& report) {
  PendingFills& account = report.order->fills;
  while (report.open > 0) {
    ModelFill* model = account.modelled.near(report.price(), report.side());
    if (model == nullptr) break;
    match_at_own_price(*model);
    if (model->open > 0) match(*model, report);
  }
  account.reported.remove(report);
}

void FillMatcher::match(ModelFill& model, ReportedFill& report) {
  PendingFills& account = model.order->fills;
  const Quantity size = std::min(model.open, report.open);
  assert(size >= 0 && model.order == report.order);
  report.shares.push_back({model.shared_from_this(), size});
  model.reports.emplace_back(report.weak_from_this(), size);
  model.open -= size;
  if (!report.report.trade_id.empty()) model.matched_by_id += size;
  report.open -= size;
  if (model.open == 0) account.modelled.remove(model);
  if (report.open == 0) account.reported.remove(report);

  if (!context_.close_in_time(account.matched_since, model.fill.time)) {
    account.matched = 0;
    account.matched_since = model.fill.time;
    account.mispriced.reset();
  }
  account.matched += size;
  account.latest_missing = nullptr;
  if (model.price() == report.price()) return;

  model.repriced += size;
  model.reported_price = report.price();
  const std::pair prices(model.price(), report.price());
  if (std::exchange(account.mispriced, prices) == prices) return;
  context_.raise({.time = report.time,
                  .kind = DifferenceKind::price,
                  .ticket = model.fill.ticket,
                  .auction_id = auctions_.final_id(model.fill.auction_id),
                  .expected = to_string(model.price()),
                  .observed = to_string(report.price()),
                  .sighting = report.sightings.front()});
}

void FillMatcher::use_leg_reports(const OrderRef& order) {
  PendingFills& account = order->fills;
  if (account.legs.empty() || !order->is_seen() || account.legs.back() == account.last_leg_tried) return;
  for (ReportedFill& whole : assemble_legs(order->ticket->order, account.legs)) {
    whole.order = order;
    enter(std::make_shared<ReportedFill>(std::move(whole)));
  }
  account.last_leg_tried = account.legs.empty() ? nullptr : account.legs.back();
  if (!account.legs.empty()) account.vague_report = account.legs.back()->time;
}

}  // namespace tapewatch::reconcile
