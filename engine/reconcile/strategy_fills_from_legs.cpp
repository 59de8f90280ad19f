#include "engine/reconcile/strategy_fills_from_legs.hpp"

#include <algorithm>
#include <deque>

#include "engine/market/net_market.hpp"

namespace tapewatch::reconcile {
namespace {

/// The reports of one leg, in order.
struct LegQueue {
  Leg leg;
  std::deque<ReportedFill*> reports;
  Quantity size = 0;

  /// As many units as the first report covers at its one price, and at least one.
  Quantity units_at_one_price() const { return std::max<Quantity>(reports.front()->open / leg.ratio, 1); }

  /// Takes that many units into the strategy's fill.
  void take(Quantity units, ReportedFill& whole) {
    size -= units * leg.ratio;
    for (Quantity wanted = units * leg.ratio; wanted > 0;) {
      ReportedFill& first = *reports.front();
      const Quantity taken = std::min(wanted, first.open);
      *whole.report.price += leg_value(leg.side, taken / units, leg.is_stock(), first.price());
      if (whole.report.trade_id.empty()) whole.report.trade_id = first.report.trade_id;
      if (whole.report.auction_id.empty()) whole.report.auction_id = first.report.auction_id;
      whole.time = std::max(whole.time, first.time);
      whole.sightings.insert(whole.sightings.end(), first.sightings.begin(), first.sightings.end());
      wanted -= taken;
      first.open -= taken;
      if (first.open == 0) reports.pop_front();
    }
  }
};

std::vector<LegQueue> queue_by_leg(const Order& order, const std::vector<ReportedFill*>& reports) {
  std::vector<LegQueue> queues;
  for (const Leg& leg : legs_of(order.instrument)) queues.push_back({leg});
  for (ReportedFill* report : reports) {
    const std::optional<Security> security = to_security(report->report.instrument);
    const auto queue =
        std::ranges::find_if(queues, [&](const LegQueue& each) { return each.leg.security == security; });
    if (queue == queues.end() || report->open == 0) continue;
    queue->reports.push_back(report);
    queue->size += report->open;
  }
  return queues;
}

}  // namespace

std::vector<ReportedFill> assemble_legs(const Order& order, std::vector<ReportedFill*>& legs) {
  std::vector<LegQueue> queues = queue_by_leg(order, legs);
  const auto holds_a_unit = [](const LegQueue& queue) { return queue.size >= queue.leg.ratio; };

  std::vector<ReportedFill> fills;
  while (!queues.empty() && std::ranges::all_of(queues, holds_a_unit)) {
    Quantity units = max_quantity;
    for (const LegQueue& queue : queues) units = std::min(units, queue.units_at_one_price());
    ReportedFill& whole = fills.emplace_back();
    whole.report = {.id = order.id,
                    .member = order.member,
                    .state = ReportState::fill,
                    .price = Price{},
                    .size = units,
                    .instrument = order.instrument};
    for (LegQueue& queue : queues) queue.take(units, whole);
  }
  std::erase_if(legs, [](const ReportedFill* leg) { return leg->open == 0; });
  return fills;
}

}  // namespace tapewatch::reconcile
