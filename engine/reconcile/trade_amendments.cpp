#include "engine/reconcile/trade_amendments.hpp"

#include <algorithm>

namespace tapewatch::reconcile {

void TradeAmendments::remember(const Fill& fill) {
  if (fill.trade_id.empty()) return;
  remember_execution(fill.ticket->order.member, fill.execution_id, fill.trade_id);
  const auto [originals, is_new] = originals_.find_or_add(fill.ticket->order.member, fill.trade_id);
  if (!is_new && originals.back().ticket == fill.ticket) {
    // One report that was split among several contra sides.
    originals.back().size += fill.size;
    if (originals.back().contra != fill.contra) originals.back().contra = nullptr;
  } else if (originals.size() < max_candidates) {
    originals.push_back({fill.ticket, fill.contra, fill.side, fill.price, fill.size, fill.auction_id});
  }
}

void TradeAmendments::remember_execution(const std::string& member, const std::string& execution_id,
                                         const std::string& trade_id) {
  if (execution_id.empty() || execution_id == trade_id) return;
  const auto [remembered, is_new] = trade_ids_.find_or_add(member, execution_id);
  if (is_new) remembered = trade_id;
}

std::string TradeAmendments::changed_trade(const Report& report) const {
  if (!report.corrected_trade_id.empty()) return report.corrected_trade_id;
  const std::string& execution = report.corrected_execution_id;
  if (const std::string* known = trade_ids_.find(report.member, execution)) return *known;
  const bool names_trade = report.trade_id.empty() || originals_.find(report.member, execution) != nullptr;
  return names_trade ? execution : report.trade_id;
}

void TradeAmendments::on_report(const Report& report, const Sighting& sighting) {
  waiting_.push(sighting.time + 2 * context_.window(), {report, sighting});
}

void TradeAmendments::advance_to(Timestamp now) {
  while (const auto change = waiting_.pop_due(now)) apply(change->first, change->second);
}

TradeAmendments::Original* TradeAmendments::find(const Report& report, const std::string& trade_id) {
  auto* originals = originals_.find(report.member, trade_id);
  if (originals == nullptr) return nullptr;
  auto* named = std::ranges::find_if(*originals, [&](const Original& each) {
    if (!report.id.empty()) return each.ticket->order.id == report.id;
    return !report.side || each.side == report.side;
  });
  return named == originals->end() ? nullptr : named;
}

TradeAmendments::Original TradeAmendments::from_report(const Report& report, const Sighting& sighting) {
  const OrderRef order = orders_.of(report);
  orders_.touch(order, sighting.time);
  const TicketRef& ticket = orders_.ticket_for(*order, report, sighting);
  return {.ticket = ticket, .side = order->is_seen() && !order->is_quote ? ticket->order.side : report.side};
}

void TradeAmendments::apply(const Report& report, const Sighting& sighting) {
  const std::string changed = changed_trade(report);
  Original* known = find(report, changed);
  Original unknown = known != nullptr ? Original{} : from_report(report, sighting);
  Original& original = known != nullptr ? *known : unknown;
  const Order& order = original.ticket->order;
  const auto keep_unlinked = [&](std::string_view reason) {
    context_.sink.on_outcome(Unlinked{reason, sighting, order.member, order.id, order.instrument,
                                      std::string(name(report.state)) + ", trade " + changed});
  };

  if (!context_.adopts() && was_seen(original.ticket)) return keep_unlinked("trade_change_not_adopted");
  if (known == nullptr) keep_unlinked("change_to_unknown_fill");
  if (changed.empty()) return;
  // The legs of a strategy's fill are cancelled with it, but one leg's new price is not a net price.
  const bool corrects = report.state == ReportState::fill_corrected;
  if (corrects && report.is_leg && is_complex(order.instrument)) return keep_unlinked("correction_of_a_leg");

  context_.sink.on_outcome(FillCancelled{sighting.time, order.member, order.id, changed, sighting.source});
  if (!corrects || (known == nullptr && (!report.price || !report.size))) return;

  original.price = report.price.value_or(original.price);
  original.size = report.size.value_or(original.size);
  if (original.size <= 0) return;
  Fill corrected{
      .time = sighting.time,
      .ticket = original.ticket,
      .contra = original.contra,
      .side = original.side,
      .price = original.price,
      .size = original.size,
      .execution = context_.new_execution(),
      .auction_id = report.auction_id.empty() || known != nullptr ? original.auction_id : report.auction_id,
      .trade_id = report.trade_id.empty() ? changed : report.trade_id,
      .basis = Basis::observed,
      .why = {.detail = "the exchange's correction of trade " + changed},
      .sightings = {sighting},
      .execution_id = report.execution_id};
  corrected.trade_id == changed ? remember_execution(report.member, report.execution_id, changed)
                                : remember(corrected);
  context_.sink.on_outcome(std::move(corrected));
}

}  // namespace tapewatch::reconcile
