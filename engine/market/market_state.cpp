#include "engine/market/market_state.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include "engine/market/quote_store.hpp"
#include "engine/market/series_table.hpp"

namespace tapewatch {
namespace {

using QuoteCell = QuoteStore::Cell;

QuoteStore::Column column_of(Venue venue) { return static_cast<QuoteStore::Column>(venue); }

/// Long enough to look back from an ISO PRIME's receipt once its print has been linked and its
/// sweep window has passed.
Duration history_needed(const Settings& settings) {
  return settings.iso.lookback_ms + settings.iso.sweep_ms + settings.iso.group_ms + settings.rules.prime_ms +
         4 * settings.input.link_ms;
}

/// A side that does not fit a cell, which only a stock's can fail to do, counts as not shown.
void flatten_level(const std::optional<Level>& level, std::uint32_t& price, std::uint32_t& size) {
  if (!level || level->price < Price{} || level->price > Quote::max_option_price) return;
  price = static_cast<std::uint32_t>(level->price.units());
  size = static_cast<std::uint32_t>(std::clamp<Quantity>(level->size, 0, Quote::max_option_size));
}

void improve_with(Bbo& best, const QuoteCell& cell) {
  const Bbo sides = cell.sides();
  for (const Side side : both_sides) {
    const std::optional<Level>& level = sides[side];
    // Only a bid of zero stands without a size.
    if (!level || !is_firm(cell.condition(), side) || (level->size == 0 && level->price != Price{})) continue;
    if (!best[side] || beyond(side, level->price, best[side]->price)) {
      best[side] = level;
    } else if (level->price == best[side]->price) {
      best[side]->size += level->size;
    }
  }
}

}  // namespace

struct MarketState::Tables {
  /// OPRA does not state these, so they are kept beside the cells, for the home venue only.
  struct CustomerSizes {
    std::pair<Timestamp, Source> quote;
    BySide<Quantity> sizes;
  };

  Tables(const Settings& settings, Date date)
      : home(settings.venue),
        series(settings, date),
        quotes(from_eastern(date, {}), history_needed(settings)) {}

  bool is_watched(SeriesId id) const {
    const auto index = static_cast<std::size_t>(id);
    return index < watched.size() && watched[index];
  }

  const QuoteCell* cell_at(SeriesId id, Venue venue, Timestamp time) const {
    if (venue == home) {
      if (const QuoteCell* tom = quotes.as_of(quotes.find(id, QuoteStore::tom_column), time)) return tom;
    }
    return quotes.as_of(quotes.find(id, column_of(venue)), time);
  }

  template <typename Visit>
  void each_venue(SeriesId id, Timestamp time, Visit visit) const {
    // The cells lie far apart: ask for them all before waiting for any.
    for (const Venue venue : venues) __builtin_prefetch(quotes.address_of(id, column_of(venue)));
    for (const Venue venue : venues) {
      if (const QuoteCell* cell = cell_at(id, venue, time)) visit(venue, *cell);
    }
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
    venues.clear();
    for (const QuoteStore::Column column : quotes.columns()) {
      const auto code = static_cast<char>(column);
      if (is_venue_code(code) && Venue{code} != home) venues.push_back(Venue{code});
    }
    venues.insert(std::lower_bound(venues.begin(), venues.end(), home), home);
  }

  Venue home;
  SeriesTable series;
  QuoteStore quotes;
  std::vector<Venue> venues;
  std::size_t columns_listed = 0;
  absl::flat_hash_map<SeriesId, CustomerSizes> home_customers;
  absl::flat_hash_map<SeriesId, int> watch_counts;
  std::vector<bool> watched;
  std::map<std::string, UnderlyingState> underlyings;
};

MarketState::MarketState(const Settings& settings, Date trading_date)
    : settings_(settings),
      trading_date_(trading_date),
      tables_(std::make_unique<Tables>(settings, trading_date)) {}

MarketState::~MarketState() = default;

std::optional<SeriesId> MarketState::apply(const Event& event) {
  health_.note(event);
  if (const auto* quote = std::get_if<Quote>(&event.body)) return apply_quote(event, *quote);
  if (const auto* definition = std::get_if<SeriesDefinition>(&event.body))
    tables_->series.define(*definition);
  if (const auto* status = std::get_if<Status>(&event.body)) apply_status(*status);
  return std::nullopt;
}

std::optional<SeriesId> MarketState::apply_quote(const Event& event, const Quote& quote) {
  const std::optional<Security> security = to_security(quote.instrument);
  if (!security) return std::nullopt;
  const SeriesId id = id_of(*security);
  OptionQuote flat{.time = std::max(event.time, from_eastern(trading_date_, {})),
                   .record = event.source.record,
                   .input = event.source.input,
                   .channel = event.channel,
                   .condition = quote.condition};
  flatten_level(quote.sides.bid, flat.bid, flat.bid_size);
  flatten_level(quote.sides.ask, flat.ask, flat.ask_size);

  const QuoteStore::Column column = !quote.venue              ? QuoteStore::stock_nbbo_column
                                    : event.feed == Feed::tom ? QuoteStore::tom_column
                                                              : column_of(*quote.venue);
  tables_->quotes.replace(tables_->quotes.cell(id, column), flat);
  tables_->list_venues();

  const bool superseded_by_tom =
      column != QuoteStore::tom_column && tables_->quotes.find(id, QuoteStore::tom_column) != nullptr;
  if (quote.venue == home_venue() && !superseded_by_tom) {
    const BySide<Quantity> sizes{quote.sides.bid.value_or(Level{}).customer_size,
                                 quote.sides.ask.value_or(Level{}).customer_size};
    if (sizes == BySide<Quantity>{}) {
      tables_->home_customers.erase(id);
    } else {
      tables_->home_customers[id] = {{flat.time, event.source}, sizes};
    }
  }
  return tables_->is_watched(id) ? std::optional(id) : std::nullopt;
}

void MarketState::apply_status(const Status& status) {
  UnderlyingState& state = tables_->underlyings[status.underlying];
  if (status.state) state.halted = status.state == TradingState::halted;
  if (status.band_low) state.band_low = status.band_low;
  if (status.band_high) state.band_high = status.band_high;
  state.short_sale_restricted = status.short_sale_restricted.value_or(state.short_sale_restricted);
}

void MarketState::apply(std::span<const OptionQuote> quotes, Observer& observer) {
  if (quotes.empty()) return;
  health_.note_feed(Feed::opra);
  Tables& tables = *tables_;

  // A quote misses the cache twice: for its series' id, then for its cell. One short loop asks for both
  // well before they are used, and so keeps dozens of misses in flight.
  constexpr std::size_t group_size = 512;
  constexpr std::size_t lead = 32;
  std::array<std::size_t, group_size + lead> hashes{};
  std::array<SeriesId, group_size> ids;
  std::array<QuoteCell*, group_size> cells;
  for (std::size_t start = 0; start < quotes.size(); start += group_size) {
    const auto group = quotes.subspan(start, std::min(group_size, quotes.size() - start));
    const std::size_t count = group.size();
    for (std::size_t i = 0; i < count; ++i) hashes[i] = SeriesIndex::hash(group[i].symbol);

    for (std::size_t i = 0; i < lead; ++i) __builtin_prefetch(tables.series.first_read_for(hashes[i]));
    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(tables.series.first_read_for(hashes[i + lead]));
      ids[i] = tables.series.id_of(group[i].symbol, hashes[i]);
      cells[i] = &tables.quotes.cell(ids[i], column_of(group[i].venue));
      __builtin_prefetch(cells[i]);
    }
    tables.list_venues();

    for (std::size_t i = 0; i < count; ++i) {
      const OptionQuote& quote = group[i];
      if (quote.time >= observer.deadline) [[unlikely]] {
        observer.on_deadline(quote.time);
      }
      tables.quotes.replace(*cells[i], quote);
      health_.note_market_data(quote.time);
      if (tables.is_watched(ids[i])) [[unlikely]] {
        observer.on_watched(ids[i], quote.time);
      }
    }
  }
}

SeriesId MarketState::id_of(const Security& security) { return tables_->series.id_of(security); }

std::optional<SeriesId> MarketState::find(const Security& security) const {
  return tables_->series.find(security);
}

const Series& MarketState::series(SeriesId id) const { return tables_->series.terms(id); }

const UnderlyingState& MarketState::underlying(const std::string& name) const {
  return tables_->underlyings[name];
}

std::string MarketState::underlying_of(const Instrument& instrument) {
  std::string underlying;
  for (const Leg& leg : legs_of(canonical_form(instrument).instrument)) {
    if (underlying.empty()) underlying = series(id_of(leg.security)).underlying;
  }
  return underlying;
}

Timestamp MarketState::close_of(const Instrument& instrument) {
  Timestamp close = never;
  for (const Leg& leg : legs_of(instrument)) {
    if (!leg.is_stock()) close = std::min(close, tables_->series.close_of(id_of(leg.security)));
  }
  return close == never ? tables_->series.regular_close() : close;
}

void MarketState::watch(SeriesId id) {
  const auto index = static_cast<std::size_t>(id);
  if (index >= tables_->watched.size()) tables_->watched.resize(index + 1);
  tables_->watched[index] = true;
  ++tables_->watch_counts[id];
}

void MarketState::unwatch(SeriesId id) {
  const auto count = tables_->watch_counts.find(id);
  assert(count != tables_->watch_counts.end());
  if (--count->second > 0) return;
  tables_->watch_counts.erase(count);
  tables_->watched[static_cast<std::size_t>(id)] = false;
}

std::optional<VenueQuote> MarketState::quote(SeriesId id, Venue venue) const {
  const QuoteCell* cell = tables_->cell_at(id, venue, never);
  return cell == nullptr ? std::nullopt : std::optional(tables_->unpack(id, venue, *cell));
}

std::vector<VenueQuote> MarketState::quotes(SeriesId id) const { return quotes_at(id, never); }

std::vector<VenueQuote> MarketState::quotes_at(SeriesId id, Timestamp time) const {
  std::vector<VenueQuote> quotes;
  quotes.reserve(tables_->venues.size());
  tables_->each_venue(id, time, [&](Venue venue, const QuoteCell& cell) {
    quotes.push_back(tables_->unpack(id, venue, cell));
  });
  return quotes;
}

void MarketState::walk_back(SeriesId id, Venue venue,
                            const std::function<bool(const VenueQuote&)>& visit) const {
  const QuoteCell* cell = tables_->cell_at(id, venue, never);
  while (cell != nullptr && visit(tables_->unpack(id, venue, *cell))) cell = tables_->quotes.previous(*cell);
}

Duration MarketState::history_span() const { return tables_->quotes.span(); }

Bbo MarketState::best_away(SeriesId id) const {
  Bbo best;
  tables_->each_venue(id, never, [&](Venue venue, const QuoteCell& cell) {
    if (venue != home_venue()) improve_with(best, cell);
  });
  return best;
}

Bbo MarketState::national(SeriesId id) const { return national_at(id, never); }

Bbo MarketState::national_at(SeriesId id, Timestamp time) const {
  const QuoteStore& store = tables_->quotes;
  Bbo best;
  if (const QuoteCell* stated = store.as_of(store.find(id, QuoteStore::stock_nbbo_column), time)) {
    best = stated->sides();
  } else {
    tables_->each_venue(id, time, [&](Venue, const QuoteCell& cell) { improve_with(best, cell); });
  }
  if (best.bid && best.bid->price == Price{} && tables_->series.is_stock(id)) best.bid.reset();
  return best;
}

}  // namespace tapewatch
