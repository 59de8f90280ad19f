#include "surveillance/alerts/quote_evidence.hpp"

#include <algorithm>
#include <deque>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

/// Oldest first.
struct QuotesAround {
  std::deque<VenueQuote> before;
  std::deque<VenueQuote> after;
  std::optional<VenueQuote> last;
  bool skips_earlier = false;
  bool skips_later = false;
};

QuotesAround quotes_around(const MarketState& market, SeriesId series, Venue venue, const Window& window,
                           std::size_t each_side) {
  QuotesAround around;
  market.walk_back(series, venue, [&](const VenueQuote& quote) {
    if (quote.time > window.to) return quote.time > window.from;
    if (quote.time <= window.at) {
      around.skips_earlier = around.before.size() == each_side;
      if (around.skips_earlier) return false;
      around.before.push_front(quote);
    } else if (!around.last) {
      around.last = quote;
    } else {
      around.after.push_front(quote);
      if (around.after.size() > each_side) {
        around.after.pop_back();
        around.skips_later = true;
      }
    }
    return quote.time > window.from;
  });
  return around;
}

}  // namespace

std::vector<Evidence> venue_quote_evidence(const DetectorContext& context, SeriesId series, Venue venue,
                                           const Window& window, std::size_t each_side) {
  // How much older history survives depends on other underlyings, so it is never used.
  Window reach = window;
  reach.from = std::max(window.from, context.timers.now() - context.market.history_span());
  const QuotesAround around = quotes_around(context.market, series, venue, reach, each_side);

  const Instrument instrument = to_instrument(context.market.series(series).security);
  std::vector<Evidence> rows;
  if (around.skips_earlier) rows.push_back(omitted_quotes_evidence(instrument, venue, window.from));
  for (const VenueQuote& quote : around.before) rows.push_back(quote_evidence(instrument, quote));
  for (const VenueQuote& quote : around.after) rows.push_back(quote_evidence(instrument, quote));
  if (around.skips_later)
    rows.push_back(omitted_quotes_evidence(instrument, venue, around.after.back().time));
  if (around.last) rows.push_back(quote_evidence(instrument, *around.last));
  return rows;
}

std::vector<Evidence> market_evidence(const DetectorContext& context, const Instrument& instrument,
                                      const Window& window) {
  std::vector<Evidence> rows;
  for (const Leg& leg : legs_of(instrument)) {
    const std::optional<SeriesId> series = context.market.find(leg.security);
    if (!series) continue;
    for (const VenueQuote& quote : context.market.quotes(*series)) {
      append(rows, venue_quote_evidence(context, *series, quote.venue, window, quotes_of_a_bystander));
    }
  }
  return rows;
}

std::string quote_doubt(const MarketState& market, SeriesId series, const VenueQuote& quote, Timestamp time) {
  if (quote.sampled) return "the inputs show quotes only at trades or at intervals";
  const auto interruption = market.interruption(series, quote, time);
  if (!interruption) return "";
  const std::string whose = quote.is_nbbo() ? "the NBBO" : to_string(quote.venue) + "'s quote";
  if (interruption->kind == MarketState::Interruption::Kind::halt) {
    return fmt::format("{} was not refreshed since a halt at {}", whose, clock_time(interruption->from));
  }
  return fmt::format(
      "{} was not refreshed since its source went silent in the class, from {} to {}, while others did not",
      whose, clock_time(interruption->from), clock_time(interruption->to));
}

void rest_on_quote(Lead& lead, const MarketState& market, const LegQuote& leg, Timestamp time) {
  Exposure& exposure = lead.exposures.back();
  exposure.rely_on(leg.quote);
  exposure.books.push_back(leg.series);
  lead.add_doubt(quote_doubt(market, *market.find(*to_security(leg.series)), leg.quote, time));
}

Exposure market_exposure(const MarketState& market, const Instrument& instrument, const Window& window) {
  Exposure exposure{.from = window.from, .to = window.to};
  for (const Leg& leg : legs_of(instrument)) {
    if (const auto series = market.find(leg.security)) exposure.add_channels(market.quotes(*series));
  }
  return exposure;
}

}  // namespace tapewatch
