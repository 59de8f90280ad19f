#include "engine/reconcile/model_fill_finisher.hpp"

#include <algorithm>
#include <cassert>

#include <absl/container/flat_hash_map.h>

namespace tapewatch::reconcile {
namespace {

void describe_shortfall(Difference& difference, const ModelFill& latest, Quantity shortfall,
                        Quantity matched) {
  const bool is_one_fill = matched == 0 && shortfall == latest.refuted;
  difference.kind = matched > 0 ? DifferenceKind::size : DifferenceKind::missing_fill;
  difference.expected =
      is_one_fill ? size_at_price(shortfall, latest.price()) : std::to_string(matched + shortfall);
  difference.observed = matched > 0 ? std::to_string(matched) : "no fill";
}

/// The price of one side of an execution in the sign of the other.
Price in_sign_of(const Fill& other, const Fill& own, Price price) {
  return other.side == own.side ? -price : price;
}

bool is_within_limit(const Fill& fill, Price price) {
  const Order& order = fill.ticket->order;
  return !order.price || !beyond(order.side, price, *order.price);
}

void add_overdue(PendingFills& account, OverdueFill overdue) {
  const Timestamp oldest_useful = overdue.time - report_patience;
  if (!account.overdue.empty() && account.overdue.front().time < oldest_useful - report_patience) {
    std::erase_if(account.overdue, [&](const OverdueFill& each) { return each.time < oldest_useful; });
  }
  account.overdue.push_back(std::move(overdue));
}

/// Whether the fill exists only because the model and the exchange gave the order different answers.
bool follows_from_answer(const ModelFill& model, const Context& context) {
  const LinkedOrder& order = *model.order;
  if (order.record_answer == Answer::rejected) return true;
  return !order.reject_reason.empty() && order.answer_sighting &&
         context.close_in_time(order.answer_sighting->time, model.fill.time);
}

/// With no reports of its own, an order shares the fate of the other side of its execution.
Quantity lost_with_contra(const ModelFill& model) {
  Quantity lost = 0;
  if (const ModelFillRef whole = model.legged_by.lock()) {
    lost = model.fill.size * whole->refuted / whole->fill.size;
  } else if (const ModelFillRef contra_fill = model.contra_fill.lock()) {
    lost = contra_fill->refuted + contra_fill->reassigned +
           (contra_fill->has_wrong_contra ? contra_fill->repriced : 0);
  }
  return std::min(lost, model.open - model.refuted);
}

// Putting both sides of a refuted trade back would cross the book, so only the first one rests. That is the
// order whose own reports refute the fill, or else the one that was resting before.
void take_back(const std::vector<ModelFillRef>& due, LinkedOrders& orders) {
  const auto undone = [](const ModelFillRef& model) { return model->refuted + lost_with_contra(*model); };
  std::vector<ModelFillRef> fills;
  std::ranges::copy_if(due, std::back_inserter(fills),
                       [&](const ModelFillRef& model) { return undone(model) != 0; });
  std::ranges::stable_sort(fills, {}, [](const ModelFillRef& model) {
    return std::pair(model->refuted == 0, model->fill.aggressor);
  });
  for (const ModelFillRef& model : fills) orders.undo_fill(model->order, model->fill.ticket, undone(model));
}

}  // namespace

// Both sides of an execution are due together, and each step is taken for all before the next.
void ModelFillFinisher::finish(const std::vector<ModelFillRef>& fills) {
  for (const ModelFillRef& model : fills) {
    matcher_.use_leg_reports(model->order);
    matcher_.match_at_own_price(*model);
  }
  for (const ModelFillRef& model : fills) matcher_.match_at_any_price(*model);
  for (const ModelFillRef& model : fills) note_other_contras(*model);
  refute(fills);
  take_back(fills, orders_);
  for (const ModelFillRef& model : fills) pass_on(*model);
}

void ModelFillFinisher::note_other_contras(ModelFill& model) {
  const ModelFillRef contra_fill = model.contra_fill.lock();
  if (!contra_fill || contra_fill->open == 0) return;
  for (const auto& [reported, size] : model.reports) {
    const ReportedFillRef report = reported.lock();
    if (!report) continue;
    const ContraReports contras = matcher_.trades().contras_of(*report);
    if (!contras.empty() && !includes_member(contras, contra_fill->order->member)) model.reassigned += size;
  }
}

bool ModelFillFinisher::is_refuted(const ModelFill& model) const {
  const LinkedOrder& order = *model.order;
  if (model.open == 0) return false;
  if (order.record_answer == Answer::rejected) return true;
  if (!order.fills.legs.empty()) return false;
  if (order.fills.vague_report && context_.close_in_time(*order.fills.vague_report, model.fill.time)) {
    return false;
  }
  const std::optional<ChannelId> channel = orders_.fill_channel(*model.fill.ticket);
  return channel && !awaited_.may_be_lost(channel, model.fill.time);
}

bool ModelFillFinisher::has_wrong_contra(const ModelFill& model, Price reported) const {
  // A part that was reported at another price says nothing about the rest.
  if (model.has_wrong_contra && (model.repriced == 0 || reported != model.price())) return true;
  const ModelFillRef contra_fill = model.contra_fill.lock();
  if (!contra_fill) return false;
  if (reported != model.price() &&
      !is_within_limit(contra_fill->fill, in_sign_of(contra_fill->fill, model.fill, reported))) {
    return true;
  }
  return contra_fill->open == contra_fill->fill.size && contra_fill->order->fills.reported.empty() &&
         is_refuted(*contra_fill);
}

void ModelFillFinisher::note_short_contra(ModelFill& model) {
  const ModelFillRef contra = model.contra_fill.lock();
  if (!contra || model.short_contra) return;
  if (contra->position) matcher_.match_at_own_price(*contra);
  if (!contra->order->fills.reported.empty() || !is_refuted(*contra)) return;
  model.short_contra = {contra->matched_by_id, contra->fill.size - contra->open - contra->matched_by_id};
}

Quantity ModelFillFinisher::take_contras_part(const ReportedFill& report, const Share& share) {
  ModelFill& model = *share.model;
  if (has_wrong_contra(model, report.price())) return 0;
  note_short_contra(model);
  if (!model.short_contra) return share.size;
  // Where both have a trade id, that has already joined the two reports or kept them apart.
  const auto take = [](Quantity& left, Quantity most) {
    const Quantity taken = std::min(left, most);
    left -= taken;
    return taken;
  };
  const Quantity part = take(model.short_contra->without, share.size);
  return part +
         take(model.short_contra->with_trade_id, report.report.trade_id.empty() ? share.size - part : 0);
}

std::shared_ptr<const Fill> ModelFillFinisher::unreported_contra_fill(const ModelFill& model) const {
  const ModelFillRef contra_fill = model.contra_fill.lock();
  if (!contra_fill || contra_fill->open < model.open || is_refuted(*contra_fill)) return nullptr;
  return std::make_shared<const Fill>(contra_fill->fill);
}

void ModelFillFinisher::refute(const std::vector<ModelFillRef>& fills) {
  // One difference for each order, however many of its fills this instant holds.
  absl::flat_hash_map<const LinkedOrder*, Quantity> shortfalls;
  for (const ModelFillRef& model : fills) {
    model->has_wrong_contra =
        has_wrong_contra(*model, model->repriced > 0 ? model->reported_price : model->price());
    note_short_contra(*model);
    if (!is_refuted(*model)) continue;
    model->refuted = model->open;
    // The model and the exchange disagree on whether the order was accepted, and that is reported already.
    if (follows_from_answer(*model, context_)) continue;

    const Fill& fill = model->fill;
    PendingFills& account = model->order->fills;
    const bool is_first = !shortfalls.contains(model->order.get());
    if (!is_first || !repeats_a_missing_fill(*model)) {
      Quantity& shortfall = shortfalls[model->order.get()];
      shortfall += model->refuted;
      if (is_first) account.latest_missing = hold_missing_fill(fill);
      describe_shortfall(account.latest_missing->difference, *model, shortfall,
                         model->order->fills.matched_near(context_, fill.time));
    }
    ++account.latest_missing->count;
    auctions_.await_late_reports(fill.auction_id);
    add_overdue(account, {fill.time, fill.price, model->refuted, account.latest_missing,
                          std::make_shared<const Fill>(fill), unreported_contra_fill(*model)});
  }
}

// A refuted order rests again, and the model fills it anew at each refresh of the published quote. That is
// one difference.
bool ModelFillFinisher::repeats_a_missing_fill(const ModelFill& model) const {
  const AwaitedMessageRef& standing = model.order->fills.latest_missing;
  return standing && !model.fill.contra && standing->count > 0 &&
         standing->difference.ticket == model.fill.ticket &&
         !awaited_.may_be_lost(standing->channel, standing->difference.time);
}

AwaitedMessageRef ModelFillFinisher::hold_missing_fill(const Fill& fill) {
  const Difference difference{.time = fill.time,
                              .kind = DifferenceKind::missing_fill,
                              .ticket = fill.ticket,
                              .auction_id = auctions_.final_id(fill.auction_id)};
  return awaited_.hold({difference, orders_.fill_channel(*fill.ticket), 0});
}

void ModelFillFinisher::pass_on(const ModelFill& model) {
  const Fill& fill = model.fill;
  const Quantity unreported = model.open - model.refuted;
  assert(0 <= model.refuted && unreported >= 0 && model.open <= fill.size);
  if (!context_.adopts()) {
    if (unreported > 0) add_overdue(model.order->fills, {fill.time, fill.price, unreported});
    auctions_.on_concluded_fill(Fill(fill));
    return;
  }

  const ModelFillRef contra_fill = model.contra_fill.lock();
  const Quantity lost = lost_with_contra(model);
  const Quantity moved =
      contra_fill && !contra_fill->has_wrong_contra ? std::min(unreported - lost, contra_fill->repriced) : 0;

  const auto pass = [&](Quantity size, Price price) {
    add_overdue(model.order->fills, {fill.time, price, size});
    Fill part = fill;
    part.size = size;
    part.price = price;
    if (price != fill.price) part.why = {.detail = "at the price reported to the other side"};
    auctions_.on_concluded_fill(std::move(part));
  };
  if (moved > 0) pass(moved, in_sign_of(fill, contra_fill->fill, contra_fill->reported_price));
  if (unreported > lost + moved) pass(unreported - lost - moved, fill.price);
}

}  // namespace tapewatch::reconcile
