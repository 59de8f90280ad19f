#include "surveillance/national_quotes.hpp"

#include <algorithm>

namespace tapewatch {
namespace {

struct LegQuoteChange {
  std::size_t leg = 0;
  /// Its place among the leg's standing quotes.
  std::size_t slot = 0;
  VenueQuote quote;
};

/// Takes a leg's current quotes back to `from`, and lists what changed after that, newest first.
void rewind_quotes(const MarketState& market, SeriesId series, std::size_t leg, Timestamp from,
                   std::vector<VenueQuote>& standing, std::vector<LegQuoteChange>& changes) {
  for (std::size_t slot = 0; slot < standing.size(); ++slot) {
    if (standing[slot].time <= from) continue;
    standing[slot].sides = {};
    market.walk_back(series, standing[slot].venue, [&](const VenueQuote& quote) {
      if (quote.time > from) {
        changes.push_back({leg, slot, quote});
        return true;
      }
      standing[slot] = quote;
      return false;
    });
  }
}

/// The exchange leaves such a venue out of its NBBO.
void drop_under_self_help(const MarketState& market, VenueQuote& quote, Timestamp time) {
  for (const Side side : both_sides) {
    const Venue venue = quote.venue_at(side);
    if (venue != market.home_venue() && market.settings().is_under_self_help(venue, time))
      quote.sides[side].reset();
  }
}

/// `counted` is room to work in.
Bbo best_of_quotes(const MarketState& market, const std::vector<VenueQuote>& quotes, Timestamp time,
                   std::vector<VenueQuote>& counted) {
  counted = quotes;
  for (VenueQuote& quote : counted) drop_under_self_help(market, quote, time);
  Bbo best;
  for (const Side side : both_sides) {
    if (const VenueQuote* quote = best_quote(counted, side)) best[side] = quote->sides[side];
  }
  return best;
}

}  // namespace

const VenueQuote* best_quote(std::span<const VenueQuote> quotes, Side side) {
  const VenueQuote* best = nullptr;
  for (const VenueQuote& quote : quotes) {
    const std::optional<Level> level = quote.protected_level(side);
    if (!level) continue;
    if (best == nullptr || beyond(side, level->price, best->sides[side]->price) ||
        (level->price == best->sides[side]->price && quote.time > best->time)) {
      best = &quote;
    }
  }
  return best;
}

std::vector<LegQuote> far_side_quotes(const MarketState& market, std::span<const Leg> legs, Side side,
                                      Timestamp time) {
  std::vector<LegQuote> found;
  found.reserve(legs.size());
  for (const Leg& leg : legs) {
    const std::optional<SeriesId> series = market.find(leg.security);
    if (!series || leg.is_stock()) continue;
    std::vector<VenueQuote> quotes = market.quotes_at(*series, time);
    for (VenueQuote& quote : quotes) drop_under_self_help(market, quote, time);
    if (const VenueQuote* best = best_quote(quotes, leg.side == Side::buy ? opposite(side) : side)) {
      found.push_back({to_instrument(leg.security), *best});
    }
  }
  return found;
}

void each_national_market(const MarketState& market, std::span<const Leg> legs, Timestamp from, Timestamp to,
                          const std::function<void(std::span<const Bbo>)>& visit) {
  std::vector<std::vector<VenueQuote>> standing(legs.size());
  std::vector<std::pair<std::size_t, SeriesId>> stocks;
  std::vector<LegQuoteChange> changes;
  std::vector<Bbo> national(legs.size());
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const std::optional<SeriesId> series = market.find(legs[leg].security);
    if (!series) continue;
    if (legs[leg].is_stock()) {
      stocks.emplace_back(leg, *series);
      std::vector<Venue> venues{Venue::nbbo};
      for (const VenueQuote& current : market.quotes(*series)) venues.push_back(current.venue);
      for (const Venue venue : venues) {
        market.walk_back(*series, venue, [&](const VenueQuote& quote) {
          if (quote.time > from) changes.push_back({leg, 0, quote});
          return quote.time > from;
        });
      }
      continue;
    }
    standing[leg] = market.quotes(*series);
    rewind_quotes(market, *series, leg, from, standing[leg], changes);
  }
  std::ranges::reverse(changes);
  std::ranges::stable_sort(changes, {}, [](const LegQuoteChange& change) { return change.quote.time; });

  std::vector<VenueQuote> counted;
  const auto visit_at = [&](Timestamp time) {
    for (std::size_t leg = 0; leg < legs.size(); ++leg)
      national[leg] = best_of_quotes(market, standing[leg], time, counted);
    for (const auto& [leg, series] : stocks) national[leg] = market.national_at(series, time);
    visit(national);
  };
  visit_at(from);
  for (std::size_t i = 0; i < changes.size() && changes[i].quote.time <= to; ++i) {
    const auto& [leg, slot, quote] = changes[i];
    if (!legs[leg].is_stock()) standing[leg][slot] = quote;
    // Quotes that share a time take effect together.
    if (i + 1 == changes.size() || changes[i + 1].quote.time > quote.time) visit_at(quote.time);
  }
  visit_at(to);
}

}  // namespace tapewatch
