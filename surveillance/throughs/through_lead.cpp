#include "surveillance/throughs/through_lead.hpp"

#include <algorithm>
#include <cassert>

#include <fmt/core.h>

#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "surveillance/alerts/quote_evidence.hpp"
#include "surveillance/throughs/through_evidence.hpp"

namespace tapewatch {
namespace {

/// A route's size is only what it asked for, so routes count where nothing else is known to have traded.
std::vector<const Execution*> weighed_executions(const UnsweptCase& unswept) {
  const auto is_route = [](const Execution& each) { return each.form == ExecutionForm::routed; };
  const bool has_only_routes = std::ranges::all_of(unswept.executions, is_route);
  std::vector<const Execution*> weighed;
  for (const Execution& each : unswept.executions) {
    if (has_only_routes || !is_route(each)) weighed.push_back(&each);
  }
  return weighed;
}

/// What filling the executions from the unswept quotes would have saved, best first, each at its own price.
std::int64_t dollars_lost(const UnsweptCase& unswept) {
  std::vector<Level> left;
  for (const auto& [execution, passed] : unswept_quotes(unswept)) {
    left.push_back({passed->level.price, passed->level.size > 0 ? passed->left_size : max_quantity});
  }
  std::vector<const Execution*> executions = weighed_executions(unswept);
  // The better quotes would have taken the place of the worst fills.
  std::ranges::stable_sort(executions,
                           [](const auto* a, const auto* b) { return beyond(a->side, a->price, b->price); });
  std::int64_t dollars = 0;
  for (const Execution* execution : executions) {
    Quantity wanted = execution->traded.size;
    for (Level& level : left) {
      if (!beyond(execution->side, execution->price, level.price)) break;
      const Quantity size = std::min(wanted, level.size);
      dollars += dollars_at_stake(execution->price - level.price, size);
      assert(size >= 0);
      wanted -= size;
      level.size -= size;
    }
  }
  return dollars;
}

/// A cancel with no trade id names a print by its size, which need not be that of any one fill.
std::vector<Traded> cancellable_trades(const UnsweptCase& unswept) {
  std::vector<Traded> fills;
  std::vector<Traded> prints;
  Quantity unprinted = 0;
  for (const Execution& execution : unswept.executions) {
    if (execution.form == ExecutionForm::traded) unprinted += fills.emplace_back(execution.traded).size;
  }
  for (const ShownTrade& print : unswept.prints) unprinted -= prints.emplace_back(print.traded).size;
  const bool fills_have_ids =
      std::ranges::none_of(fills, [](const Traded& fill) { return fill.trade_id.empty(); });
  return fills_have_ids || unprinted != 0 ? fills : prints;
}

void expose(Lead& lead, const MarketState& market, const UnsweptCase& unswept, const Window& window) {
  Exposure& exposure = lead.exposures.emplace_back(Exposure{.from = window.from, .to = window.to});
  for (const Execution& execution : unswept.executions) {
    exposure.add_channels(execution.sightings);
    exposure.add_channels(execution.market);
  }
  if (!unswept.is_confirmed) exposure.unconfirmed = {lead.alert.member, lead.alert.underlying};

  // One sound quote is enough to carry the alert, so only the soundest is put to the test.
  const auto quotes = unswept_quotes(unswept);
  const auto [execution, passed] = std::ranges::max(quotes, {}, [&](const auto& each) {
    const VenueQuote& quote = each.second->quote;
    const bool is_sound =
        !each.second->has_moved && quote_doubt(market, each.first->series, quote, each.first->time).empty();
    return std::pair(is_sound, quote.time);
  });
  rest_on_quote(lead, market, {execution->traded.instrument, passed->quote}, execution->time);
  // A sweep is aimed at what was shown when it was sent, and a gap may hide that.
  if (passed->earlier_quote) exposure.rely_on(*passed->earlier_quote);
  if (passed->has_moved)
    lead.add_doubt("a sweep limited to the price that was shown would have found nothing");
  if (passed->is_new_price)
    lead.add_doubt(
        "that price had only just taken the place of a better one, and may not have been shown when the "
        "order was sent");
  if (passed->has_rejected_route) lead.add_doubt("an ISO was sent to that quote's venue, and rejected");
  if (passed->has_unplaced_route) lead.add_doubt("an ISO of the sweep went to a venue that is not known");
  // A route that was lost on its way into the inputs would look like one that was never sent.
  if (passed->routed_size) exposure.feeds = {Feed::fix};
}

bool has_unknown_timer(const Execution& execution) {
  return execution.kind == ExecutionKind::iso_prime && !runs_prime(execution.traded.venue);
}

}  // namespace

std::string lacks_for_prints(const Coverage& inputs) {
  if (!inputs.prints) return "needs prints";
  if (!inputs.sale_conditions) return "needs prints with sale conditions";
  return "needs prints in series that have other venues' quotes or the NBBO";
}

std::string through_subject(const UnsweptCase& unswept, const Settings& settings) {
  if (unswept.order) return joined_subject(unswept.order->order.member, unswept.order->order.id);
  const Execution& first = unswept.executions.front();
  // An alert keeps its id, and every ISO auction's was derived from its print's time less one PRIME timer.
  const Timestamp time = has_unknown_timer(first) ? first.time - settings.rules.prime_ms : first.time;
  return fmt::format("{} {} {}", to_string(first.traded.instrument), name(first.side), epoch_ns(time));
}

std::vector<std::pair<const Execution*, const PassedQuote*>> unswept_quotes(const UnsweptCase& unswept) {
  std::vector<std::pair<const Execution*, const PassedQuote*>> quotes;
  for (const Execution& execution : unswept.executions) {
    for (const PassedQuote& passed : execution.passed) {
      const auto same_venue = [&](const auto& other) {
        return other.second->quote.venue == passed.quote.venue;
      };
      if (passed.disposition == unswept.disposition && std::ranges::none_of(quotes, same_venue)) {
        quotes.emplace_back(&execution, &passed);
      }
    }
  }
  std::ranges::stable_sort(quotes, [](const auto& a, const auto& b) {
    return beyond(a.first->side, b.second->level.price, a.second->level.price);
  });
  return quotes;
}

Lead through_lead(const DetectorContext& context, const UnsweptCase& unswept) {
  assert(!unswept.executions.empty() && std::ranges::is_sorted(unswept.executions, {}, &Execution::time));
  const Execution& first = unswept.executions.front();
  const IsoSettings& settings = context.settings().iso;
  const Window window{first.time - settings.lookback_ms, first.time,
                      unswept.executions.back().time + std::max(settings.sweep_ms, settings.race_ms)};

  Lead lead{.subject = through_subject(unswept, context.settings())};
  lead.alert = {.time = first.time,
                .detector = std::string(through_detector_name(first)),
                .venue = unswept.venue,
                .instrument = first.traded.instrument,
                .underlying = context.market.series(first.series).underlying,
                .evidence = through_evidence(context, unswept, window)};
  if (const TicketRef& ticket = unswept.order) {
    lead.alert.member = ticket->order.member;
    lead.alert.order_id = ticket->order.id;
  }
  for (const Execution& execution : unswept.executions) {
    if (execution.basis == Basis::observed) lead.alert.basis = Basis::observed;
    if (lead.alert.auction_id.empty()) lead.alert.auction_id = execution.auction_id;
  }
  for (const Execution* execution : weighed_executions(unswept))
    lead.weight.contracts += execution->traded.size;
  lead.executions = cancellable_trades(unswept);
  lead.weight.dollars = dollars_lost(unswept);

  if (unswept.disposition == Disposition::late_sweep)
    lead.add_doubt("that sweep may be a slow router's or another firm's");
  if (has_unknown_timer(first)) lead.add_doubt(to_string(first.traded.venue) + "'s auction timer is unknown");
  expose(lead, context.market, unswept, window);
  return lead;
}

}  // namespace tapewatch
