#include "decoders/miax/symbology.hpp"

namespace tapewatch::miax {

template <typename Map>
const typename Map::mapped_type* Symbology::find(Map Definitions::*map, typename Map::key_type id,
                                                 Session session) const {
  if (session == Session::test) {
    if (const auto known = (test_.*map).find(id); known != (test_.*map).end()) return &known->second;
  }
  const auto known = (live_.*map).find(id);
  return known == (live_.*map).end() ? nullptr : &known->second;
}

void Symbology::resolve(Event& event) {
  if (event.feed == Feed::opra || event.feed == Feed::fix) return;
  // Ids hold for one session.
  if (const Date date = eastern_date(event.time); date > date_) *this = Symbology(date);

  Definitions& definitions = event.session == Session::test ? test_ : live_;
  if (const auto* series = std::get_if<SeriesDefinition>(&event.body)) {
    if (series->product) definitions.products[*series->product] = series->symbol;
  } else if (auto* strategy = std::get_if<StrategyDefinition>(&event.body)) {
    resolve_legs(strategy->strategy, event.session);
    definitions.strategies[strategy->id] = strategy->strategy;
  } else if (Instrument* instrument = instrument_of(event.body)) {
    resolve(*instrument, event.session);
  }
}

void Symbology::resolve(Instrument& instrument, Session session) const {
  if (const auto* product = std::get_if<ProductId>(&instrument)) {
    if (const OptionSymbol* symbol = find(&Definitions::products, *product, session)) instrument = *symbol;
  } else if (const auto* id = std::get_if<StrategyId>(&instrument)) {
    if (const Strategy* strategy = find(&Definitions::strategies, *id, session)) instrument = *strategy;
  }
  // A leg's series may be defined after its strategy.
  if (auto* strategy = std::get_if<Strategy>(&instrument)) resolve_legs(*strategy, session);
}

void Symbology::resolve_legs(Strategy& strategy, Session session) const {
  for (Leg& leg : strategy.legs) {
    const auto* product = std::get_if<ProductId>(&leg.security);
    if (product == nullptr) continue;
    if (const OptionSymbol* symbol = find(&Definitions::products, *product, session)) leg.security = *symbol;
  }
}

}  // namespace tapewatch::miax
