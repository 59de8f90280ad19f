#include "surveillance/throughs/through_lead.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/text.hpp"
#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "surveillance/throughs/through_evidence.hpp"

namespace tapewatch {
namespace {

/// What the execution lost against the best unswept price, on no more than the size that was left there.
std::int64_t dollars_lost(const UnsweptCase& unswept) {
  const auto quotes = unswept_quotes(unswept);
  Quantity available = 0;
  for (const auto& [execution, passed] : quotes) available += passed->level.size - passed->swept_size;
  std::int64_t dollars = 0;
  for (const Execution& execution : unswept.executions) {
    const Quantity size = std::min(available, execution.traded.size);
    dollars += dollars_at_stake(execution.price - quotes.front().second->level.price, size);
    available -= size;
  }
  return dollars;
}

/// A cancel with no trade id names a print by its size, which need not be that of any one fill.
std::vector<Traded> cancellable_trades(const UnsweptCase& unswept) {
  std::vector<Traded> fills;
  std::vector<Traded> prints;
  Quantity unprinted = 0;
  for (const Execution& execution : unswept.executions) {
    unprinted += fills.emplace_back(execution.traded).size;
  }
  for (const ShownTrade& print : unswept.prints) unprinted -= prints.emplace_back(print.traded).size;
  const bool fills_have_ids =
      std::ranges::none_of(fills, [](const Traded& fill) { return fill.trade_id.empty(); });
  return fills_have_ids || unprinted != 0 ? fills : prints;
}

Exposure through_exposure(const UnsweptCase& unswept, const Window& window) {
  Exposure exposure{.from = window.from, .to = window.to};
  for (const Execution& execution : unswept.executions) {
    exposure.add_channels(execution.sightings);
    exposure.add_channels(execution.market);
  }
  // One sound quote is enough to carry the alert, so only the newest is put to the test.
  const auto quotes = unswept_quotes(unswept);
  exposure.rely_on(
      std::ranges::max(quotes, {}, [](const auto& each) { return each.second->quote.time; }).second->quote);
  return exposure;
}

}  // namespace

std::string through_subject(const Execution& first) {
  if (const TicketRef& ticket = first.traded.ticket) {
    return joined_subject(ticket->order.member, ticket->order.id);
  }
  return fmt::format("{} {} {}", to_string(first.traded.instrument), name(first.side), epoch_ns(first.time));
}

std::vector<std::pair<const Execution*, const PassedQuote*>> unswept_quotes(const UnsweptCase& unswept) {
  std::vector<std::pair<const Execution*, const PassedQuote*>> quotes;
  for (const Execution& execution : unswept.executions) {
    for (const PassedQuote& passed : execution.passed) {
      const auto same_venue = [&](const auto& other) {
        return other.second->quote.venue == passed.quote.venue;
      };
      if (passed.disposition == Disposition::unswept && std::ranges::none_of(quotes, same_venue)) {
        quotes.emplace_back(&execution, &passed);
      }
    }
  }
  std::ranges::stable_sort(quotes, [](const auto& a, const auto& b) {
    return beyond(a.first->side, b.second->level.price, a.second->level.price);
  });
  return quotes;
}

std::string executed_phrase(const UnsweptCase& unswept) {
  const Execution& first = unswept.executions.front();
  Quantity size = 0;
  Price worst = first.price;
  bool one_price = true;
  for (const Execution& execution : unswept.executions) {
    size += execution.traded.size;
    worst = more_aggressive(first.side, worst, execution.price);
    one_price = one_price && execution.price == first.price;
  }
  const std::string_view range = first.side == Side::buy ? "up to " : "down to ";
  const bool from_order = first.kind == ExecutionKind::iso_prime && first.traded.ticket;
  return fmt::format("{} {} at {}{}{}", size, to_string(first.traded.instrument),
                     from_order ? "a start price of " : "", one_price ? "" : range, to_string(worst));
}

std::string passed_phrase(const UnsweptCase& unswept) {
  const auto quotes = unswept_quotes(unswept);
  const PassedQuote& best = *quotes.front().second;
  const std::string_view side = quote_side_name(opposite(unswept.executions.front().side));
  std::string phrase = fmt::format("{}'s {} of {} at {}", to_string(best.quote.venue), side, best.level.size,
                                   to_string(best.level.price));
  if (quotes.size() == 1) return phrase;
  return fmt::format("{} (and {})", phrase, counted(quotes.size() - 1, fmt::format("other {}", side)));
}

Lead through_lead(const DetectorContext& context, const UnsweptCase& unswept) {
  const Execution& first = unswept.executions.front();
  const IsoSettings& settings = context.settings().iso;
  const Window window{first.time - settings.lookback_ms, first.time,
                      unswept.executions.back().time + settings.sweep_ms};

  Lead lead{.subject = through_subject(first), .exposures = {through_exposure(unswept, window)}};
  lead.alert = {.time = first.time,
                .detector = std::string(through_detector_name(first)),
                .venue = first.traded.venue,
                .instrument = first.traded.instrument,
                .underlying = context.market.series(first.series).underlying,
                .evidence = through_evidence(context, unswept, window)};
  if (const TicketRef& ticket = first.traded.ticket) {
    lead.alert.member = ticket->order.member;
    lead.alert.order_id = ticket->order.id;
  }
  for (const Execution& execution : unswept.executions) {
    if (execution.basis == Basis::observed) lead.alert.basis = Basis::observed;
    if (lead.alert.auction_id.empty()) lead.alert.auction_id = execution.auction_id;
    lead.weight.contracts += execution.traded.size;
  }
  lead.executions = cancellable_trades(unswept);
  lead.weight.dollars = dollars_lost(unswept);
  return lead;
}

}  // namespace tapewatch
