#include "engine/market/market_state.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include "engine/market/quote_store.hpp"
#include "engine/market/series_table.hpp"
#include "engine/market/venue_activity.hpp"
#include "model/conditions.hpp"

namespace tapewatch {
namespace {

using QuoteCell = QuoteStore::Cell;

QuoteStore::Column column_of(Venue venue, bool sampled = false) {
  return static_cast<QuoteStore::Column>(static_cast<int>(venue) +
                                         (sampled ? QuoteStore::sampled_columns : 0));
}

/// Long enough to look back from an ISO PRIME's receipt once its print has been linked and its
/// sweep window has passed.
Duration history_needed(const Settings& settings) {
  return settings.iso.lookback_ms + settings.iso.sweep_ms + 4 * settings.iso.race_ms + settings.iso.group_ms +
         settings.rules.prime_ms + 4 * settings.input.link_ms;
}

/// A side that does not fit a cell, which only a stock's can fail to do, counts as not shown.
void flatten_level(const std::optional<Level>& level, std::uint32_t& price, std::uint32_t& size) {
  if (!level || level->price < Price{} || level->price > Quote::max_option_price) return;
  price = static_cast<std::uint32_t>(level->price.units());
  size = static_cast<std::uint32_t>(std::clamp<Quantity>(level->size, 0, Quote::max_option_size));
}

OptionQuote flattened(const Event& event, Venue venue, const Bbo& sides, Date trading_date) {
  OptionQuote flat{.time = std::max(event.time, from_eastern(trading_date, {})),
                   .record = event.source.record,
                   .input = event.source.input,
                   .channel = event.channel,
                   .venue = venue};
  flatten_level(sides.bid, flat.bid, flat.bid_size);
  flatten_level(sides.ask, flat.ask, flat.ask_size);
  return flat;
}

void improve_with(Bbo& best, const VenueQuote& quote, Side side) {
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
bool speaks_for(const VenueQuote& quote, const VenueQuote& nbbo, Side side) {
  if (nbbo.named[side] != Venue{}) return nbbo.named[side] == quote.venue;
  const std::optional<Level> level = quote.firm(side);
  return level && nbbo.sides[side] && !beyond(side, nbbo.sides[side]->price, level->price);
}

}  // namespace

struct MarketState::Tables {
  /// OPRA does not state these, so they are kept beside the cells, for the home venue only.
  struct CustomerSizes {
    std::pair<Timestamp, Source> quote;
    BySide<Quantity> sizes;
  };

  Tables(const Settings& settings, Date date, Breadth its_breadth)
      : home(settings.venue),
        breadth(its_breadth),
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
    each_quote(id, time, [&](const VenueQuote& quote) {
      for (const Side side : both_sides) {
        if (counts(quote.venue_at(side))) improve_with(best, quote, side);
      }
    });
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
    if (columns_listed != quotes.columns().size()) list_venues_anew();
  }

  void list_venues_anew() {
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
  Breadth breadth;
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

MarketState::MarketState(const Settings& settings, Date trading_date, Breadth breadth)
    : settings_(settings),
      trading_date_(trading_date),
      tables_(std::make_unique<Tables>(settings, trading_date, breadth)) {}

MarketState::~MarketState() = default;

std::optional<SeriesId> MarketState::apply(const Event& event) {
  health_.note(event);
  if (const auto* quote = std::get_if<Quote>(&event.body)) return apply_quote(event, *quote);
  if (const auto* best = std::get_if<Nbbo>(&event.body)) return apply_nbbo(event, *best);
  if (const auto* print = std::get_if<Trade>(&event.body)) {
    const auto* symbol = std::get_if<OptionSymbol>(&print->instrument);
    if (symbol != nullptr) tables_->activity.note(*symbol, print->venue, event.time);
  }
  if (const auto* definition = std::get_if<SeriesDefinition>(&event.body))
    tables_->series.define(*definition);
  if (const auto* status = std::get_if<Status>(&event.body)) apply_status(*status, event);
  return std::nullopt;
}

std::optional<SeriesId> MarketState::apply_quote(const Event& event, const Quote& quote) {
  const std::optional<Security> security = to_security(quote.instrument);
  if (!security) return std::nullopt;
  const SeriesId id = id_of(*security);
  OptionQuote flat = flattened(event, quote.venue.value_or(Venue::nbbo), quote.sides, trading_date_);
  flat.condition = quote.condition;
  const QuoteStore::Column column = quote.venue && event.feed == Feed::tom
                                        ? QuoteStore::tom_column
                                        : column_of(flat.venue, quote.venue && quote.sampled);
  const std::optional<SeriesId> watched = tables_->replace(*security, id, column, flat);

  const bool superseded_by_tom =
      column != QuoteStore::tom_column && tables_->quotes.find(id, QuoteStore::tom_column) != nullptr;
  if (quote.venue == home_venue() && !superseded_by_tom && !quote.sampled) {
    const BySide<Quantity> sizes{quote.sides.bid.value_or(Level{}).customer_size,
                                 quote.sides.ask.value_or(Level{}).customer_size};
    if (sizes == BySide<Quantity>{}) {
      tables_->home_customers.erase(id);
    } else {
      tables_->home_customers[id] = {{flat.time, event.source}, sizes};
    }
  }
  return watched;
}

std::optional<SeriesId> MarketState::apply_nbbo(const Event& event, const Nbbo& best) {
  const std::optional<Security> security = to_security(best.instrument);
  if (!security) return std::nullopt;
  OptionQuote flat = flattened(event, Venue::nbbo, best.sides, trading_date_);
  for (const Side side : both_sides) flat.named[side] = best.venues[side].value_or(Venue{});
  const bool sampled = best.sampled && !std::holds_alternative<Stock>(*security);
  return tables_->replace(*security, id_of(*security), column_of(Venue::nbbo, sampled), flat);
}

void MarketState::apply_status(const Status& status, const Event& event) {
  UnderlyingState& state = tables_->underlyings[plain_ticker(status.underlying)];
  const bool is_stocks = is_stock_feed(event.feed);
  if (status.state == TradingState::halted) {
    if (!state.halted) state.halts.push_back(event.time);
    state.halted_with_stock = is_stocks && (!state.halted || state.halted_with_stock);
    state.halted = true;
  } else if (status.state == TradingState::open && (!is_stocks || state.halted_with_stock)) {
    // Options that the venue halted reopen when it says so, which is after the stock.
    state.halted = state.halted_with_stock = false;
    state.opened = event.time;
  }
  const auto band = [](Price price) { return price == Price{} ? std::nullopt : std::optional(price); };
  if (status.band_low) state.band_low = band(*status.band_low);
  if (status.band_high) state.band_high = band(*status.band_high);
  state.short_sale_restricted = status.short_sale_restricted.value_or(state.short_sale_restricted);
}

void MarketState::apply(std::span<const OptionQuote> quotes, Observer& observer, QuoteOrigin origin) {
  if (quotes.empty()) return;
  health_.note_feed(origin.feed);
  health_.note_activity(quotes.front().time);
  Tables& tables = *tables_;
  const auto is_routine_quote = [&](const OptionQuote& quote) {
    return !shows_halt(quote.condition) && tables.activity.has_noted(quote.symbol, quote.venue, quote.time);
  };
  const auto take = [&](const OptionQuote& quote, SeriesId id, QuoteCell& cell, bool is_routine)
      __attribute__((always_inline)) {
    if (quote.time >= observer.deadline) [[unlikely]] {
      observer.on_deadline(quote.time);
    }
    tables.quotes.replace(cell, quote);
    health_.note_market_data(quote.time);
    if (!is_routine) [[unlikely]] {
      tables.activity.note(quote.symbol, quote.venue, quote.time);
      if (shows_halt(quote.condition)) tables.note_halt(id, quote.time);
    }
    if (tables.is_watched(id)) [[unlikely]] {
      observer.on_watched(id, quote.time);
    }
  };

  if (tables.breadth == Breadth::few_classes) {
    for (const OptionQuote& quote : quotes) {
      const SeriesId id = tables.series.id_of(quote.symbol, SeriesIndex::hash(quote.symbol));
      QuoteCell& cell = tables.quotes.cell(id, column_of(quote.venue, origin.sampled));
      tables.list_venues();
      take(quote, id, cell, is_routine_quote(quote));
    }
    return health_.note_quotes(origin.feed, quotes.back().time);
  }

  // In the whole market a quote misses the cache twice: for its series' id, then for its cell. One short loop
  // asks for both well before they are used, and so keeps dozens of misses in flight. Other work that needs
  // no order goes in that loop, where the processor would otherwise wait.
  constexpr std::size_t group_size = 512;
  constexpr std::size_t lead = 32;
  // By its turn a cell may have left the nearest cache again.
  constexpr std::size_t second_lead = 8;
  std::array<std::size_t, group_size> hashes;
  std::array<SeriesId, group_size> ids;
  std::array<QuoteCell*, group_size + second_lead> cells{};
  std::array<bool, group_size> is_routine;
  for (std::size_t start = 0; start < quotes.size(); start += group_size) {
    const auto group = quotes.subspan(start, std::min(group_size, quotes.size() - start));
    const std::size_t count = group.size();
    const auto ask_for_id = [&](std::size_t i) {
      // The quotes may have been written on another core.
      __builtin_prefetch(&group[std::min(i + lead, count - 1)]);
      hashes[i] = SeriesIndex::hash(group[i].symbol);
      __builtin_prefetch(tables.series.first_read_for(hashes[i]));
    };
    for (std::size_t i = 0; i < std::min(lead, count); ++i) ask_for_id(i);
    for (std::size_t i = 0; i < count; ++i) {
      if (i + lead < count) ask_for_id(i + lead);
      ids[i] = tables.series.id_of(group[i].symbol, hashes[i]);
      cells[i] = &tables.quotes.cell(ids[i], column_of(group[i].venue, origin.sampled));
      __builtin_prefetch(cells[i]);
      is_routine[i] = is_routine_quote(group[i]);
    }
    tables.list_venues();

    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(cells[i + second_lead]);
      take(group[i], ids[i], *cells[i], is_routine[i]);
    }
  }
  health_.note_quotes(origin.feed, quotes.back().time);
}

SeriesId MarketState::id_of(const Security& security) { return tables_->series.id_of(security); }

std::optional<SeriesId> MarketState::find(const Security& security) const {
  return tables_->series.find(security);
}

const Series& MarketState::series(SeriesId id) const { return tables_->series.terms(id); }

const UnderlyingState& MarketState::underlying(const std::string& name) const {
  return tables_->underlyings[plain_ticker(name)];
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

bool MarketState::is_open(SeriesId id, Timestamp time) const { return tables_->series.is_open(id, time); }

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
  quotes.reserve(tables_->venues.size() + 1);
  tables_->each_quote(id, time, [&](const VenueQuote& quote) { quotes.push_back(quote); });
  return quotes;
}

void MarketState::walk_back(SeriesId id, Venue venue,
                            const std::function<bool(const VenueQuote&)>& visit) const {
  const QuoteCell* cell = tables_->cell_at(id, venue, never);
  const bool sampled = cell == nullptr;
  if (sampled) cell = tables_->quotes.find(id, column_of(venue, true));
  for (; cell != nullptr; cell = tables_->quotes.previous(*cell)) {
    VenueQuote quote = tables_->unpack(id, venue, *cell);
    quote.sampled = sampled;
    if (!visit(quote)) return;
  }
}

Duration MarketState::history_span() const { return tables_->quotes.span(); }

Bbo MarketState::best_away(SeriesId id) const { return best_away(id, never); }

Bbo MarketState::best_away(SeriesId id, Timestamp now) const {
  return tables_->best_of_venues(id, never, [&](Venue venue) {
    return venue != home_venue() && !settings_.is_under_self_help(venue, now);
  });
}

Bbo MarketState::best_named_home(SeriesId id) const {
  Bbo best;
  if (!tables_->has_samples && tables_->quotes.find(id, column_of(Venue::nbbo)) == nullptr) return best;
  tables_->each_quote(id, never, [&](const VenueQuote& quote) {
    for (const Side side : both_sides) {
      if (quote.named[side] == home_venue()) improve_with(best, quote, side);
    }
  });
  return best;
}

Bbo MarketState::national(SeriesId id) const { return national_at(id, never); }

Bbo MarketState::national_at(SeriesId id, Timestamp time) const {
  const bool is_stock = tables_->series.is_stock(id);
  Bbo best;
  if (const QuoteCell* stated = is_stock ? tables_->cell_at(id, Venue::nbbo, time) : nullptr) {
    best = stated->sides();
  } else {
    best = tables_->best_of_venues(id, time, [](Venue /*any*/) { return true; });
  }
  if (is_stock && best.bid && best.bid->price == Price{}) best.bid.reset();
  return best;
}

Bbo MarketState::exchange_national_at(SeriesId id, Timestamp time) const {
  if (tables_->series.is_stock(id)) return national_at(id, time);
  return tables_->best_of_venues(id, time, [&](Venue venue) {
    return venue == home_venue() || !settings_.is_under_self_help(venue, time);
  });
}

bool MarketState::is_stopped_by(SeriesId id, const VenueQuote& home_quote) const {
  if (shows_rotation(home_quote.condition)) return true;
  return shows_halt(home_quote.condition) && home_quote.time >= underlying(series(id).underlying).opened;
}

std::optional<MarketState::Interruption> MarketState::interruption(SeriesId id, const VenueQuote& quote,
                                                                   Timestamp time) const {
  const Series& terms = series(id);
  std::vector<Timestamp> halts = underlying(terms.underlying).halts;
  if (const auto quoted = tables_->quoted_halts.find(id); quoted != tables_->quoted_halts.end())
    halts.insert(halts.end(), quoted->second.begin(), quoted->second.end());
  for (const Timestamp halt : halts) {
    if (quote.time <= halt && halt <= time) return Interruption{Interruption::Kind::halt, halt};
  }
  const auto* symbol = std::get_if<OptionSymbol>(&terms.security);
  const auto silence =
      symbol ? tables_->activity.silence(*symbol, quote.venue, quote.time, time) : std::nullopt;
  if (!silence) return std::nullopt;
  return Interruption{Interruption::Kind::silence, silence->from, silence->to};
}

}  // namespace tapewatch
