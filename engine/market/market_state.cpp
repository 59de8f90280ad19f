#include "engine/market/market_state.hpp"

#include <cassert>

#include "engine/market/market_tables.hpp"

namespace tapewatch {

MarketState::MarketState(const Settings& settings, Date trading_date, Breadth breadth)
    : settings_(settings),
      trading_date_(trading_date),
      tables_(std::make_unique<Tables>(settings, trading_date, breadth)) {}

MarketState::~MarketState() = default;

SeriesId MarketState::id_of(const Security& security) { return tables_->series.id_of(security); }

std::optional<SeriesId> MarketState::find(const Security& security) const {
  return tables_->series.find(security);
}

const Series& MarketState::series(SeriesId id) const { return tables_->series.terms(id); }

const UnderlyingState& MarketState::underlying(const std::string& name) const {
  return tables_->underlyings[plain_ticker(name)];
}

std::string MarketState::underlying_of(const Instrument& instrument) {
  if (const std::optional<Security> security = to_security(instrument))
    return series(id_of(*security)).underlying;
  std::string underlying;
  for (const Leg& leg : legs_of(canonical_form(instrument).instrument)) {
    if (underlying.empty()) underlying = series(id_of(leg.security)).underlying;
  }
  return underlying;
}

Timestamp MarketState::close_of(const Instrument& instrument) {
  if (const auto* option = std::get_if<OptionSymbol>(&instrument))
    return tables_->series.close_of(id_of(*option));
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
