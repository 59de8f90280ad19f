#include "engine/entry/matchers.hpp"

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

std::variant<Listing, Ruling> Matchers::open(const Instrument& instrument) {
  if (const auto* strategy = std::get_if<Strategy>(&instrument)) return open_strategy(*strategy);
  if (const std::optional<Security> series = option_series_of(instrument))
    return Listing{&open_series(*series)};
  if (std::holds_alternative<Stock>(instrument)) {
    return Ruling{"not_an_option", {order_entry_rule, "a stock trades here only as a leg"}};
  }
  return Ruling{"unknown_instrument",
                {order_entry_rule, "no input defines its instrument, so it cannot be modelled"}};
}

SeriesMatcher& Matchers::open_series(const Security& security) {
  const SeriesId id = day_.market.id_of(security);
  const auto index = static_cast<std::size_t>(id);
  if (index >= series_.size()) series_.resize(index + 1);
  std::unique_ptr<SeriesMatcher>& matcher = series_[index];
  if (!matcher) {
    matcher = std::make_unique<SeriesMatcher>(day_, id);
    by_underlying_[plain_ticker(matcher->underlying())].push_back(id);
  }
  return *matcher;
}

std::variant<Listing, Ruling> Matchers::open_strategy(const Strategy& strategy) {
  if (const auto known = spellings_.find(strategy); known != spellings_.end()) return known->second;
  const CanonicalForm form = canonical_form(strategy);
  const auto& canonical = std::get<Strategy>(form.instrument);
  if (auto refusal = shape_refusal(canonical.legs)) return *refusal;
  if (!spellings_.contains(canonical)) {
    if (auto refusal = underlying_refusal(canonical.legs, day_.market)) return *refusal;
    std::vector<SeriesMatcher*> legs;
    legs.reserve(canonical.legs.size());
    for (const Leg& leg : canonical.legs) legs.push_back(&open_series(leg.security));
    StrategyMatcher* matcher =
        strategies_.emplace_back(std::make_unique<StrategyMatcher>(day_, canonical.legs, legs)).get();
    for (const SeriesMatcher* leg : legs) strategies_of_[leg->id()].push_back(matcher);
    if (const auto stated = stated_phases_.find(canonical); stated != stated_phases_.end())
      matcher->state_phase(stated->second);
    spellings_.emplace(canonical, Listing{matcher});
  }
  const Listing listing{spellings_.at(canonical).matcher, form.reversed};
  spellings_.emplace(strategy, listing);
  return listing;
}

Listing Matchers::find(const Instrument& instrument) const {
  if (const std::optional<Security> series = option_series_of(instrument)) {
    const std::optional<SeriesId> id = day_.market.find(*series);
    return {id ? find(*id) : nullptr};
  }
  const CanonicalForm form = canonical_form(instrument);
  const auto* strategy = std::get_if<Strategy>(&form.instrument);
  const auto known = strategy != nullptr ? spellings_.find(*strategy) : spellings_.end();
  return known == spellings_.end() ? Listing{} : Listing{known->second.matcher, form.reversed};
}

SeriesMatcher* Matchers::find(SeriesId id) const {
  const auto index = static_cast<std::size_t>(id);
  return index < series_.size() ? series_[index].get() : nullptr;
}

LiveOrder* Matchers::find_quote(const Instrument& instrument, const std::string& member, Side side) const {
  const auto* matcher = dynamic_cast<const SeriesMatcher*>(find(instrument).matcher);
  if (matcher == nullptr) return nullptr;
  StandingQuote* quote = matcher->maker_quotes().find(member);
  return quote == nullptr ? nullptr : &(*quote)[side];
}

void Matchers::on_definition(const SeriesDefinition& definition) {
  const std::optional<SeriesId> id = day_.market.find(definition.symbol);
  SeriesMatcher* matcher = id ? find(*id) : nullptr;
  if (matcher == nullptr) return;
  std::vector<SeriesId>& siblings = by_underlying_[plain_ticker(matcher->underlying())];
  if (std::find(siblings.begin(), siblings.end(), *id) == siblings.end()) siblings.push_back(*id);
  matcher->redefine();
  matcher->on_session_change();
  for (StrategyMatcher* strategy : strategies_of_[*id]) {
    strategy->redefine();
    strategy->on_session_change();
  }
}

void Matchers::on_status(const Status& status) {
  const auto ids = by_underlying_.find(plain_ticker(status.underlying));
  if (ids == by_underlying_.end()) return;
  std::map<MatcherRank, Matcher*> affected;
  for (const SeriesId id : ids->second) {
    SeriesMatcher* matcher = find(id);
    affected.emplace(matcher->rank(), matcher);
    for (StrategyMatcher* strategy : strategies_of_[id]) affected.emplace(strategy->rank(), strategy);
  }
  for (const auto& [rank, matcher] : affected) matcher->on_session_change();
}

void Matchers::on_strategy_quote(const Quote& quote) {
  if (quote.venue != day_.market.home_venue() || !std::holds_alternative<Strategy>(quote.instrument)) return;
  const auto canonical = std::get<Strategy>(canonical_form(quote.instrument).instrument);
  const std::optional<Phase> phase = phase_stated_by(quote.condition);
  if (std::exchange(stated_phases_[canonical], phase) == phase) return;
  const auto listed = spellings_.find(canonical);
  if (listed == spellings_.end()) return;
  auto& matcher = static_cast<StrategyMatcher&>(*listed->second.matcher);
  matcher.state_phase(phase);
  matcher.on_session_change();
}

}  // namespace tapewatch::matching
