#pragma once

#include <algorithm>
#include <map>

#include "engine/market/market_state.hpp"
#include "engine/market/quote_store.hpp"
#include "engine/market/series_table.hpp"
#include "engine/market/venue_activity.hpp"
#include "model/conditions.hpp"

// What a MarketState holds, and which of its quotes count. market_changes.cpp writes it, and market_state.cpp
// answers from it.

namespace tapewatch {

using QuoteCell = QuoteStore::Cell;

inline QuoteStore::Column column_of(Venue venue, bool sampled = false) {
  return static_cast<QuoteStore::Column>(static_cast<int>(venue) +
                                         (sampled ? QuoteStore::sampled_columns : 0));
}

/// Long enough to look back from an ISO PRIME's receipt once its print has been linked and its
/// sweep window has passed.
inline Duration history_needed(const Settings& settings) {
  return settings.iso.lookback_ms + settings.iso.sweep_ms + 4 * settings.iso.race_ms + settings.iso.group_ms +
         settings.rules.prime_ms + 4 * settings.input.link_ms;
}

inline void improve_with(Bbo& best, const VenueQuote& quote, Side side) {
  const std::optional<Level> level = quote.firm(side);
  // Only a bid of zero stands without a size.
  if (!level || (!quote.protected_level(side) && level->price != Price{})) return;
  if (!best[side] || beyond(side, level->price, best[side]->price)) {
    best[side] = Level{level->price, level->size};
  } else if (level->price == best[side]->price) {
    best[side]->size += level->size;
  }
}

/// Whether the venue's own quote says what that side of the NBBO says, or says it better.
inline bool speaks_for(const VenueQuote& quote, const VenueQuote& nbbo, Side side) {
  if (nbbo.named[side] != Venue{}) return nbbo.named[side] == quote.venue;
  const std::optional<Level> level = quote.firm(side);
  return level && nbbo.sides[side] && !beyond(side, nbbo.sides[side]->price, level->price);
}

struct MarketState::Tables {
  /// OPRA does not state these, so they are kept beside the cells, for the home venue only.
  struct CustomerSizes {
    std::pair<Timestamp, Source> quote;
    BySide<Quantity> sizes;
  };

  Tables(const Settings& settings, Date date, Breadth breadth)
      : home(settings.venue),
        series(settings, date),
        quotes(from_eastern(date, {}), history_needed(settings), breadth),
        activity(settings.input.silence_ms, breadth) {}

  bool is_watched(SeriesId id) const {
    const auto index = static_cast<std::size_t>(id);
    return index < watched.size() && watched[index] != 0;
  }

  const QuoteCell* cell_at(SeriesId id, Venue venue, Timestamp time) const {
    if (venue == home) {
      if (const QuoteCell* tom = quotes.as_of(quotes.find(id, QuoteStore::tom_column), time)) return tom;
    }
    return quotes.as_of(quotes.find(id, column_of(venue)), time);
  }

  /// Calls `visit` with each quote that counts at `time`, the NBBO last.
  template <typename Visit>
  void each_quote(SeriesId id, Timestamp time, Visit visit) const {
    // The cells lie far apart: ask for them all before waiting for any.
    for (const Venue venue : venues) __builtin_prefetch(quotes.address_of(id, column_of(venue)));
    const std::optional<Timestamp> sampled_at = has_samples ? time_of_samples(id, time) : std::nullopt;
    const auto quote_of = [&](Venue venue) -> std::optional<VenueQuote> {
      if (const QuoteCell* cell = cell_at(id, venue, time)) return unpack(id, venue, *cell);
      const std::optional<VenueQuote> sample = sampled_at ? sample_at(id, venue, time) : std::nullopt;
      return sample && sample->time == sampled_at ? sample : std::nullopt;
    };

    std::optional<VenueQuote> nbbo = quote_of(Venue::nbbo);
    if (nbbo && series.is_stock(id)) nbbo.reset();
    BySide<bool> spoken_for;
    for (const Venue venue : venues) {
      const std::optional<VenueQuote> quote = quote_of(venue);
      if (!quote) continue;
      visit(*quote);
      for (const Side side : both_sides) spoken_for[side] |= nbbo && speaks_for(*quote, *nbbo, side);
    }
    if (!nbbo) return;
    for (const Side side : both_sides) {
      if (spoken_for[side]) nbbo->sides[side].reset();
    }
    visit(*nbbo);
  }

  template <typename Counts>
  Bbo best_of_venues(SeriesId id, Timestamp time, Counts counts) const {
    Bbo best;
    const auto consider = [&](const VenueQuote& quote) {
      for (const Side side : both_sides) {
        if (counts(quote.venue_at(side))) improve_with(best, quote, side);
      }
    };
    if (has_samples || quotes.find(id, column_of(Venue::nbbo)) != nullptr) {
      each_quote(id, time, consider);
      return best;
    }
    // The model asks this for every order and every maker's quote, and needs only the prices.
    for (const Venue venue : venues) __builtin_prefetch(quotes.address_of(id, column_of(venue)));
    for (const Venue venue : venues) {
      if (const QuoteCell* cell = cell_at(id, venue, time))
        consider({.venue = venue, .sides = cell->sides(), .condition = cell->condition()});
    }
    return best;
  }

  std::optional<VenueQuote> sample_at(SeriesId id, Venue venue, Timestamp time) const {
    const QuoteCell* cell = quotes.as_of(quotes.find(id, column_of(venue, true)), time);
    if (cell == nullptr) return std::nullopt;
    VenueQuote sample = quotes.unpack(*cell, venue);
    sample.sampled = true;
    return sample;
  }

  /// When the series was last sampled. Nothing if it has better than samples from other venues.
  std::optional<Timestamp> time_of_samples(SeriesId id, Timestamp time) const {
    std::optional<Timestamp> latest;
    const auto has_only_samples = [&](Venue venue) {
      if (const auto sample = sample_at(id, venue, time))
        latest = std::max(sample->time, latest.value_or(Timestamp{}));
      return venue == home || cell_at(id, venue, time) == nullptr;
    };
    return has_only_samples(Venue::nbbo) && std::ranges::all_of(venues, has_only_samples) ? latest
                                                                                          : std::nullopt;
  }

  std::optional<SeriesId> replace(const Security& security, SeriesId id, QuoteStore::Column column,
                                  const OptionQuote& quote) {
    quotes.replace(quotes.cell(id, column), quote);
    list_venues();
    const auto* symbol = std::get_if<OptionSymbol>(&security);
    if (symbol != nullptr) activity.note(*symbol, quote.venue, quote.time);
    if (shows_halt(quote.condition)) note_halt(id, quote.time);
    return is_watched(id) ? std::optional(id) : std::nullopt;
  }

  /// Every venue announces a halt, and some repeat it.
  void note_halt(SeriesId id, Timestamp time) {
    std::vector<Timestamp>& times = quoted_halts[id];
    if (times.empty() || time > times.back() + std::chrono::seconds(1)) times.push_back(time);
  }

  VenueQuote unpack(SeriesId id, Venue venue, const QuoteCell& cell) const {
    VenueQuote quote = quotes.unpack(cell, venue);
    const auto known = venue == home ? home_customers.find(id) : home_customers.end();
    if (known == home_customers.end() || known->second.quote != std::pair(quote.time, quote.source))
      return quote;
    for (const Side side : both_sides) {
      if (quote.sides[side]) quote.sides[side]->customer_size = known->second.sizes[side];
    }
    return quote;
  }

  void list_venues() {
    if (columns_listed == quotes.columns().size()) return;
    columns_listed = quotes.columns().size();
    venues = {home};
    for (const QuoteStore::Column column : quotes.columns()) {
      const auto code = static_cast<char>(column % QuoteStore::sampled_columns);
      if (is_venue_code(code)) venues.push_back(Venue{code});
    }
    std::ranges::sort(venues);
    venues.erase(std::unique(venues.begin(), venues.end()), venues.end());
    has_samples = quotes.columns().back() >= QuoteStore::sampled_columns;
  }

  Venue home;
  SeriesTable series;
  QuoteStore quotes;
  VenueActivity activity;
  std::vector<Venue> venues;
  bool has_samples = false;
  std::size_t columns_listed = 0;
  absl::flat_hash_map<SeriesId, CustomerSizes> home_customers;
  absl::flat_hash_map<SeriesId, std::vector<Timestamp>> quoted_halts;
  absl::flat_hash_map<SeriesId, int> watch_counts;
  /// Bytes, because a vector of bits is slow to ask for its size.
  std::vector<std::uint8_t> watched;
  std::map<std::string, UnderlyingState> underlyings;
};

}  // namespace tapewatch
