#include "surveillance/throughs/through_lead.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/text.hpp"
#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "surveillance/alerts/quote_evidence.hpp"

namespace tapewatch {
namespace {

constexpr std::size_t max_through_execution_rows = 60;
constexpr std::size_t max_sweep_rows = 20;
/// A bystander that has quoted more often than this since the execution is shown by one quote, so
/// that an alert in the busiest series does not have to read all its history.
constexpr std::size_t max_bystander_walk = 128;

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

bool is_busy_since(const MarketState& market, SeriesId series, Venue venue, Timestamp time) {
  std::size_t count = 0;
  market.walk_back(series, venue, [&](const VenueQuote& quote) {
    return quote.time > time && ++count <= max_bystander_walk;
  });
  return count > max_bystander_walk;
}

std::vector<Evidence> bystander_evidence(const DetectorContext& context, const Execution& first, Venue venue,
                                         const Window& window) {
  if (!is_busy_since(context.market, first.series, venue, window.at)) {
    return venue_quote_evidence(context, first.series, venue, window, quotes_of_a_bystander);
  }
  const Instrument& series = first.traded.instrument;
  std::vector<Evidence> rows;
  const auto standing = std::ranges::find(first.market, venue, &VenueQuote::venue);
  if (standing != first.market.end()) rows.push_back(quote_evidence(series, *standing));
  rows.push_back(omitted_quotes_evidence(series, venue, window.at));
  return rows;
}

/// The venues traded through come first, so that they are the last to be cut.
std::vector<Evidence> through_quote_evidence(const DetectorContext& context, const UnsweptCase& unswept,
                                             const Window& window) {
  const Execution& first = unswept.executions.front();
  std::vector<Evidence> rows;
  std::vector<Venue> shown;
  for (const auto& [execution, passed] : unswept_quotes(unswept)) {
    const std::size_t each_side = shown.size() < 3 ? quotes_of_a_party : quotes_of_a_bystander;
    shown.push_back(passed->quote.venue);
    append(rows, venue_quote_evidence(context, first.series, shown.back(), window, each_side));
  }
  for (const VenueQuote& quote : context.market.quotes(first.series)) {
    if (std::ranges::count(shown, quote.venue) > 0) continue;
    append(rows, bystander_evidence(context, first, quote.venue, window));
  }
  return rows;
}

std::vector<Evidence> sweep_evidence(const UnsweptCase& unswept) {
  std::vector<Evidence> rows;
  rows.reserve(unswept.sweeps.size());
  for (const auto& [venue, sweep] : unswept.sweeps) {
    rows.push_back({.time = sweep.time,
                    .role = "sweep",
                    .detail = fmt::format("{} printed an ISO trade of {} at {}", to_string(venue), sweep.size,
                                          to_string(sweep.price)),
                    .source = sweep.source,
                    .instrument = unswept.executions.front().traded.instrument,
                    .venue = venue,
                    .price = sweep.price,
                    .size = sweep.size});
  }
  limit_evidence(rows, max_sweep_rows);
  return rows;
}

std::vector<Evidence> through_evidence(const DetectorContext& context, const UnsweptCase& unswept,
                                       const Window& window) {
  const IsoSettings& settings = context.settings().iso;
  std::vector<Evidence> rows = window_evidence(
      window, fmt::format("the look-back of {} begins", format_milliseconds(settings.lookback_ms)),
      fmt::format("the sweep window of {} ends", format_milliseconds(settings.sweep_ms)));
  const Traded& first = unswept.executions.front().traded;
  if (first.ticket) rows.push_back(order_evidence(*first.ticket, first.venue));

  std::vector<Evidence> executions;
  for (const Execution& each : unswept.executions) {
    append(executions, execution_evidence(each.traded, each.sightings));
  }
  limit_evidence(executions, max_through_execution_rows);
  append(rows, std::move(executions));
  append(rows, sweep_evidence(unswept));
  append(rows, through_quote_evidence(context, unswept, window));
  return rows;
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
    lead.executions.push_back(execution.traded);
  }
  lead.weight.dollars = dollars_lost(unswept);
  return lead;
}

}  // namespace tapewatch
