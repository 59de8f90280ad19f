#include "engine/entry/desks.hpp"

#include <algorithm>

#include "engine/complex/strategy_checks.hpp"

namespace tapewatch::matching {
namespace {

std::optional<Security> option_series_of(const Instrument& instrument) {
  if (const auto* option = std::get_if<OptionSymbol>(&instrument)) return *option;
  if (const auto* product = std::get_if<ProductId>(&instrument)) return *product;
  return std::nullopt;
}

}  // namespace

std::variant<Listing, Ruling> Desks::open(const Instrument& instrument) {
  if (const auto* strategy = std::get_if<Strategy>(&instrument)) return open_strategy(*strategy);
  if (const std::optional<Security> series = option_series_of(instrument))
    return Listing{&open_series(*series)};
  if (std::holds_alternative<Stock>(instrument)) {
    return Ruling{"not_an_option", {order_entry_rule, "a stock trades here only as a leg"}};
  }
  return Ruling{"unknown_instrument",
                {order_entry_rule, "no input defines its instrument, so it cannot be modelled"}};
}

SeriesDesk& Desks::open_series(const Security& security) {
  const SeriesId id = day_.market.id_of(security);
  std::unique_ptr<SeriesDesk>& desk = series_[id].desk;
  if (!desk) {
    desk = std::make_unique<SeriesDesk>(day_, id);
    by_underlying_[desk->underlying()].push_back(id);
  }
  return *desk;
}

std::variant<Listing, Ruling> Desks::open_strategy(const Strategy& strategy) {
  if (const auto known = spellings_.find(strategy); known != spellings_.end()) return known->second;
  const CanonicalForm form = canonical_form(strategy);
  const auto& canonical = std::get<Strategy>(form.instrument);
  if (auto refusal = shape_refusal(canonical.legs)) return *refusal;
  if (!spellings_.contains(canonical)) {
    std::vector<SeriesDesk*> legs;
    legs.reserve(canonical.legs.size());
    for (const Leg& leg : canonical.legs) legs.push_back(&open_series(leg.security));
    StrategyDesk* desk =
        strategies_.emplace_back(std::make_unique<StrategyDesk>(day_, canonical.legs, legs)).get();
    for (const SeriesDesk* leg : legs) series_.at(leg->id()).strategies.push_back(desk);
    spellings_.emplace(canonical, Listing{desk});
  }
  const Listing listing{spellings_.at(canonical).desk, form.reversed};
  spellings_.emplace(strategy, listing);
  return listing;
}

Listing Desks::find(const Instrument& instrument) const {
  if (const std::optional<Security> series = option_series_of(instrument)) {
    const std::optional<SeriesId> id = day_.market.find(*series);
    return {id ? find(*id) : nullptr};
  }
  const CanonicalForm form = canonical_form(instrument);
  const auto* strategy = std::get_if<Strategy>(&form.instrument);
  const auto known = strategy != nullptr ? spellings_.find(*strategy) : spellings_.end();
  return known == spellings_.end() ? Listing{} : Listing{known->second.desk, form.reversed};
}

SeriesDesk* Desks::find(SeriesId id) const {
  const auto entry = series_.find(id);
  return entry == series_.end() ? nullptr : entry->second.desk.get();
}

LiveOrder* Desks::find_quote(const Instrument& instrument, const std::string& member, Side side) const {
  const auto* desk = dynamic_cast<const SeriesDesk*>(find(instrument).desk);
  if (desk == nullptr) return nullptr;
  const auto quote = desk->maker_quotes().find(member);
  return quote == desk->maker_quotes().end() ? nullptr : quote->second[side];
}

void Desks::on_definition(const SeriesDefinition& definition) {
  const std::optional<SeriesId> id = day_.market.find(definition.symbol);
  if (!id || !series_.contains(*id)) return;
  const auto& [desk, strategies] = series_.at(*id);
  std::vector<SeriesId>& siblings = by_underlying_[desk->underlying()];
  if (std::find(siblings.begin(), siblings.end(), *id) == siblings.end()) siblings.push_back(*id);
  desk->redefine();
  desk->on_session_change();
  for (StrategyDesk* strategy : strategies) {
    strategy->redefine();
    strategy->on_session_change();
  }
}

void Desks::on_status(const Status& status) {
  const auto ids = by_underlying_.find(status.underlying);
  if (ids == by_underlying_.end()) return;
  std::map<DeskRank, Desk*> affected;
  for (const SeriesId id : ids->second) {
    const auto& [desk, strategies] = series_.at(id);
    affected.emplace(desk->rank(), desk.get());
    for (StrategyDesk* strategy : strategies) affected.emplace(strategy->rank(), strategy);
  }
  for (const auto& [rank, desk] : affected) desk->on_session_change();
}

}  // namespace tapewatch::matching
