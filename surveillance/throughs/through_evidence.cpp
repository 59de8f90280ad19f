#include "surveillance/throughs/through_evidence.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/alerts/quote_evidence.hpp"
#include "surveillance/throughs/through_lead.hpp"
#include "surveillance/throughs/through_phrases.hpp"

namespace tapewatch {
namespace {

constexpr std::size_t max_through_execution_rows = 60;
constexpr std::size_t max_sweep_rows = 20;
/// A bystander that has quoted more often than this since the execution is shown by one quote, so
/// that an alert in the busiest series does not have to read all its history.
constexpr std::size_t max_bystander_walk = 128;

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

std::vector<Evidence> passed_evidence(const UnsweptCase& unswept) {
  std::vector<Evidence> rows;
  std::vector<Evidence> routes;
  for (const auto& [execution, passed] : unswept_quotes(unswept)) {
    const Instrument& series = execution->traded.instrument;
    rows.push_back({.time = execution->time,
                    .role = "passed",
                    .detail = quote_phrase(*execution, *passed),
                    .source = passed->quote.source,
                    .instrument = series,
                    .venue = passed->quote.venue_at(opposite(execution->side)),
                    .price = passed->level.price,
                    .size = passed->level.size});
    for (const SweepPrint& route : passed->routes) {
      routes.push_back({.time = route.time,
                        .role = "route",
                        .detail = fmt::format("an ISO for {} at {} went to {}", route.size,
                                              to_string(route.price), to_string(route.venue)),
                        .source = route.source,
                        .instrument = series,
                        .venue = route.venue,
                        .price = route.price,
                        .size = route.size});
    }
  }
  limit_evidence(routes, max_sweep_rows);
  append(rows, std::move(routes));
  return rows;
}

/// For an ISO that is judged at its limit.
Evidence limit_price_evidence(const Execution& execution) {
  const Traded& traded = execution.traded;
  Evidence row = order_evidence(*traded.ticket, traded.venue);
  row.role = "execution";
  row.size = traded.size;
  row.detail = execution.form == ExecutionForm::routed
                   ? fmt::format("{} went to {}, for {} at {}", ticket_title(*traded.ticket),
                                 to_string(traded.venue), traded.size, to_string(traded.price))
                   : fmt::format("{} came to rest on {} at {}, by the model's account", traded.size,
                                 to_string(traded.venue), to_string(traded.price));
  return row;
}

std::vector<Evidence> through_execution_evidence(const UnsweptCase& unswept) {
  std::vector<Evidence> rows;
  std::set<Source> cited;
  for (const Execution& each : unswept.executions) {
    if (each.form != ExecutionForm::traded) {
      rows.push_back(limit_price_evidence(each));
      continue;
    }
    append(rows, execution_evidence(each.traded, each.sightings));
    for (const Sighting& sighting : each.sightings) cited.insert(sighting.source);
  }
  for (const auto& [traded, sightings] : unswept.prints) {
    const auto is_cited = [&](const Sighting& sighting) { return cited.contains(sighting.source); };
    if (std::ranges::none_of(sightings, is_cited)) append(rows, execution_evidence(traded, sightings));
  }
  limit_evidence(rows, max_through_execution_rows);
  return rows;
}

}  // namespace

std::vector<Evidence> through_evidence(const DetectorContext& context, const UnsweptCase& unswept,
                                       const Window& window) {
  const IsoSettings& settings = context.settings().iso;
  std::vector<Evidence> rows = window_evidence(
      window, fmt::format("the look-back of {} begins", format_milliseconds(settings.lookback_ms)),
      fmt::format("the sweep window of {} ends", format_milliseconds(settings.sweep_ms)));
  if (unswept.order) rows.push_back(order_evidence(*unswept.order, unswept.venue));

  append(rows, through_execution_evidence(unswept));
  append(rows, passed_evidence(unswept));
  append(rows, sweep_evidence(unswept));
  append(rows, through_quote_evidence(context, unswept, window));
  return rows;
}

}  // namespace tapewatch
