#include "decoders/miax/symbology.hpp"

#include <bit>

#include <fmt/core.h>

#include "model/text.hpp"

namespace tapewatch::miax {

template <typename Map>
auto Symbology::find(Map Definitions::*map, typename Map::key_type id, Session session) const -> const
    decltype(Map::mapped_type::meaning)* {
  if (session == Session::test) {
    if (const auto known = (test_.*map).find(id); known != (test_.*map).end()) return &known->second.meaning;
  }
  const auto known = (live_.*map).find(id);
  return known == (live_.*map).end() ? nullptr : &known->second.meaning;
}

const OptionSymbol* Symbology::find_product(ProductId product, Session session) {
  if (session == Session::test) return find(&Definitions::products, product, session);
  if (nearby_.size() <= live_.products.size()) nearby_.assign(std::bit_ceil(live_.products.size() + 1), {});
  auto& copy = nearby_[static_cast<std::size_t>(product) & (nearby_.size() - 1)];
  if (!copy || copy->first != product) {
    const OptionSymbol* symbol = find(&Definitions::products, product, session);
    if (symbol == nullptr) return nullptr;
    copy.emplace(product, *symbol);
  }
  return &copy->second;
}

// Ids hold for one session. A channel keeps its exchange.
void Symbology::turn_to(Timestamp time) {
  if (const Date date = eastern_date(time); date > date_) {
    date_ = date;
    live_ = test_ = {};
    nearby_.clear();
    for (auto& [id, channel] : channels_) {
      channel = {channel.standing == Standing::other_by_ids ? Standing::unknown : channel.standing};
    }
  }
}

std::optional<ChannelId> Symbology::wire_channel_of(const Event& event) const {
  const bool is_row = event.feed == Feed::events || ledger_.feed_of(event.channel) == Feed::events;
  return is_row ? std::nullopt : std::optional(event.channel);
}

void Symbology::note_version(ChannelId channel, std::string_view version, Source source, Timestamp time) {
  turn_to(time);
  const std::string text = to_upper(version);
  const auto is_major = [&](char digit) {
    return text.size() > 3 && text[3] == digit &&
           (text.starts_with("TOM") || text.starts_with("AIS") || text.starts_with("MOR"));
  };
  Standing& standing = channels_[channel].standing;
  const bool is_liquidity_feed = text.starts_with("PLF") || text.starts_with("SLF");
  if (is_liquidity_feed || (home_ == Venue::emerald && is_major('2'))) {
    const std::string why =
        fmt::format("its version, {}, is not one of {}'s{}", in_quotes(version), to_string(home_),
                    is_liquidity_feed ? "" : " (for MIAX Options, set venue=MIAX)");
    if (standing != Standing::other_by_version) leave_out(channel, Standing::other_by_version, why, source);
  } else if (standing != Standing::other_by_ids) {
    standing = is_major(home_ == Venue::emerald ? '1' : '2') ? Standing::home_by_version : Standing::unknown;
  }
}

void Symbology::begin_session(ChannelId channel) {
  forget_ids_of(channel);
  channels_[channel].is_renewed = true;
}

void Symbology::forget_ids_of(ChannelId channel) {
  const auto is_its = [&](const auto& entry) { return entry.second.by == channel; };
  absl::erase_if(live_.products, is_its);
  nearby_.clear();
  absl::erase_if(live_.strategies, is_its);
}

bool Symbology::leaves_out(ChannelId channel, Source source) {
  const auto known = channels_.find(channel);
  if (known == channels_.end() || known->second.standing >= Standing::unknown) return false;
  ledger_.skip_messages(source, "other_exchange");
  return true;
}

void Symbology::leave_out(ChannelId channel, Standing standing, const std::string& why, Source source) {
  channels_[channel].standing = standing;
  forget_ids_of(channel);
  ledger_.warn(fmt::format("{}: the channel {} is taken for another exchange's, and left out: {}",
                           ledger_.place(source), ledger_.name_of(channel), why));
}

bool Symbology::settle(ChannelId channel, ChannelId rival, const std::string& contradiction, Source source) {
  if (channels_[channel].is_renewed) return true;
  const bool outranks = channels_[channel].standing > channels_[rival].standing;
  const std::string why = fmt::format(
      "it and {} disagree on {}; if that is the wrong way round, --filter can leave out the other",
      ledger_.name_of(outranks ? channel : rival), contradiction);
  leave_out(outranks ? rival : channel, Standing::other_by_ids, why, source);
  return outranks;
}

bool Symbology::define(const SeriesDefinition& series, const Event& event) {
  const std::optional<ChannelId> channel = wire_channel_of(event);
  const Defined<OptionSymbol> definition{series.symbol, channel};
  if (event.session == Session::test) {
    test_.products[*series.product] = definition;
    return true;
  }
  const auto [entry, is_new] = live_.products.try_emplace(*series.product, definition);
  const Defined<OptionSymbol> known = entry->second;
  if (known.meaning == series.symbol) return true;
  if (channel && known.by && channel != known.by) {
    const std::string contradiction =
        fmt::format("whether {} is {} or {}", to_string(Instrument(*series.product)),
                    to_string(known.meaning), to_string(series.symbol));
    if (!settle(*channel, *known.by, contradiction, event.source)) return false;
  }
  live_.products[*series.product] = definition;
  if (!nearby_.empty()) nearby_[static_cast<std::size_t>(*series.product) & (nearby_.size() - 1)].reset();
  return true;
}

bool Symbology::resolve(Event& event) {
  if (event.feed == Feed::opra || event.feed == Feed::fix || is_stock_feed(event.feed)) return true;
  turn_to(event.time);
  if (!channels_.empty() && leaves_out(event.channel, event.source)) return false;

  if (const auto* series = std::get_if<SeriesDefinition>(&event.body))
    return !series->product || define(*series, event);
  if (auto* strategy = std::get_if<StrategyDefinition>(&event.body)) {
    resolve_legs(strategy->strategy, event.session);
    (event.session == Session::test ? test_ : live_).strategies[strategy->id] = {strategy->strategy,
                                                                                 wire_channel_of(event)};
  } else if (Instrument* instrument = instrument_of(event.body)) {
    resolve(*instrument, event.session);
  }
  return true;
}

void Symbology::resolve(Instrument& instrument, Session session) {
  if (const auto* product = std::get_if<ProductId>(&instrument)) {
    if (const OptionSymbol* symbol = find_product(*product, session)) instrument = *symbol;
  } else if (const auto* id = std::get_if<StrategyId>(&instrument)) {
    if (const Strategy* strategy = find(&Definitions::strategies, *id, session)) instrument = *strategy;
  }
  // A leg's series may be defined after its strategy.
  if (auto* strategy = std::get_if<Strategy>(&instrument)) resolve_legs(*strategy, session);
}

void Symbology::resolve_legs(Strategy& strategy, Session session) {
  for (Leg& leg : strategy.legs) {
    const auto* product = std::get_if<ProductId>(&leg.security);
    if (product == nullptr) continue;
    if (const OptionSymbol* symbol = find_product(*product, session)) leg.security = *symbol;
  }
}

}  // namespace tapewatch::miax
