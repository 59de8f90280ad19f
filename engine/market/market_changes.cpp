#include "engine/market/market_tables.hpp"

// How events and quotes change a MarketState.

namespace tapewatch {
namespace {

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

}  // namespace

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

  // A quote misses the cache twice: for its series' id, then for its cell. One short loop asks for both
  // well before they are used, and so keeps dozens of misses in flight. Other work that
  // needs no order goes in that loop, where the processor would otherwise wait.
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
      is_routine[i] = !shows_halt(group[i].condition) &&
                      tables.activity.has_noted(group[i].symbol, group[i].venue, group[i].time);
    }
    tables.list_venues();

    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(cells[i + second_lead]);
      const OptionQuote& quote = group[i];
      if (quote.time >= observer.deadline) [[unlikely]] {
        observer.on_deadline(quote.time);
      }
      tables.quotes.replace(*cells[i], quote);
      health_.note_market_data(quote.time);
      if (!is_routine[i]) [[unlikely]] {
        tables.activity.note(quote.symbol, quote.venue, quote.time);
        if (shows_halt(quote.condition)) tables.note_halt(ids[i], quote.time);
      }
      if (tables.is_watched(ids[i])) [[unlikely]] {
        observer.on_watched(ids[i], quote.time);
      }
    }
  }
  health_.note_quotes(origin.feed, quotes.back().time);
}

}  // namespace tapewatch
