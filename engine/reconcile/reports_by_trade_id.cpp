#include "engine/reconcile/reports_by_trade_id.hpp"

#include <algorithm>

namespace tapewatch::reconcile {
namespace {

const Instrument& traded_instrument(const ReportedFill& fill) {
  return fill.order->is_seen() ? fill.order->ticket->order.instrument : fill.report.instrument;
}

/// A trade id is unique only within one matching engine, so the terms must agree too.
bool are_two_sides(const ReportedFill& a, const ReportedFill& b) {
  if (a.order == b.order) return false;
  if (!is_named(traded_instrument(a)) || !is_named(traded_instrument(b))) {
    return abs(a.price()) == abs(b.price());
  }
  // One spelling needs no canonical form, which for a strategy is a copy.
  const bool are_spelled_alike = traded_instrument(a) == traded_instrument(b);
  const CanonicalForm form_a = are_spelled_alike ? CanonicalForm{} : canonical_form(traded_instrument(a));
  const CanonicalForm form_b = are_spelled_alike ? CanonicalForm{} : canonical_form(traded_instrument(b));
  if (form_a.instrument != form_b.instrument) return false;
  if (form_a.convert(a.price()) != form_b.convert(b.price())) return false;
  const std::optional<Side> side_a = side_of(a);
  const std::optional<Side> side_b = side_of(b);
  return !side_a || !side_b || form_a.convert(*side_a) != form_b.convert(*side_b);
}

bool repeats(const ReportedFill& copy, const ReportedFill& original) {
  if (copy.price() != original.price() || copy.size() != original.size()) return false;
  if (copy.side() && original.side() && copy.side() != original.side()) return false;
  const Sighting& seen = copy.sightings.front();
  const bool is_new_channel = std::ranges::none_of(original.sightings, [&](const Sighting& each) {
    return each.channel == seen.channel && each.feed == seen.feed;
  });
  if (copy.order != original.order) {
    // A maker's drop copy gives an id to the execution that its quoting connection reports without one.
    return is_new_channel && copy.order->member == original.order->member &&
           copy.order->is_quote != original.order->is_quote &&
           !(copy.order->is_quote ? original : copy).order->is_seen() &&
           traded_instrument(copy) == traded_instrument(original);
  }
  const LinkedOrder& order = *copy.order;
  const bool would_overfill =
      !order.is_quote && order.is_seen() && order.reported_size + copy.size() > order.ticket->order.size;
  return is_new_channel || would_overfill;
}

}  // namespace

bool includes_member(const ContraReports& fills, const std::string& member) {
  return std::ranges::any_of(fills, [&](const ReportedFill* fill) { return fill->order->member == member; });
}

std::optional<Side> side_of(const ReportedFill& fill) {
  if (!fill.order->is_quote && fill.order->is_seen()) return fill.order->ticket->order.side;
  return fill.side() || fill.shares.empty() ? fill.side() : fill.shares.front().model->side();
}

void ReportsByTradeId::add(const ReportedFillRef& fill) {
  if (fill->report.trade_id.empty()) return;
  by_trade_id_[fill->report.trade_id].push_back(fill.get());
  expiring_.push(fill->time + 2 * context_.window(), fill);
}

void ReportsByTradeId::forget_old(Timestamp now) {
  while (const auto fill = expiring_.pop_due(now)) {
    const auto trade = by_trade_id_.find((*fill)->report.trade_id);
    trade->second.erase(std::ranges::find(trade->second, fill->get()));
    if (trade->second.empty()) by_trade_id_.erase(trade);
  }
}

std::span<ReportedFill* const> ReportsByTradeId::parties_to(const ReportedFill& fill) const {
  const auto trade = by_trade_id_.find(fill.report.trade_id);
  if (trade == by_trade_id_.end()) return {};
  const auto& all = trade->second;
  constexpr auto reach = static_cast<std::ptrdiff_t>(max_candidates);
  const auto* at = std::ranges::lower_bound(all, fill.number, {}, &ReportedFill::number);
  return {at - std::min(reach, at - all.begin()), at + std::min(reach, all.end() - at)};
}

ReportedFill* ReportsByTradeId::original_of(const ReportedFill& fill) const {
  for (ReportedFill* each : parties_to(fill)) {
    if (repeats(fill, *each)) return each;
  }
  return nullptr;
}

ContraReports ReportsByTradeId::contras_of(const ReportedFill& fill) const {
  ContraReports contras;
  Quantity total = 0;
  for (const ReportedFill* each : parties_to(fill)) {
    if (!are_two_sides(fill, *each)) continue;
    contras.push_back(each);
    total += each->size();
  }
  if (total == fill.size()) return contras;
  const auto is_first = [&](const ReportedFill* each) { return each->order == contras.front()->order; };
  if (total > fill.size() && std::ranges::all_of(contras, is_first)) return {contras.front()};
  return {};
}

}  // namespace tapewatch::reconcile
