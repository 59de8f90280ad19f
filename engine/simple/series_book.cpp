#include "engine/simple/series_book.hpp"

#include "engine/book/quote_side.hpp"

namespace tapewatch::matching {

SeriesBook::SeriesBook(VenueDay& day, SeriesId id, const OrderBook& known)
    : day_(day),
      id_(id),
      series_(day.market.series(id)),
      is_stock_(std::holds_alternative<Stock>(series_.security)),
      known_(known),
      anonymous_(day.market.settings().input.link_ms) {}

void SeriesBook::refresh() {
  const MarketState& market = day_.market;
  away_ = is_stock() ? market.national(id_) : market.best_away(id_, day_.now);
  if (is_stock()) return;
  named_home_ = market.best_named_home(id_);
  const std::optional<VenueQuote> home = market.quote(id_, market.home_venue());
  is_stopped_ = home && market.is_stopped_by(id_, *home);
  if (home) anonymous_.refresh(*home, known_, day_.now, day_.next_sequence());
}

Bbo SeriesBook::implied() const {
  if (is_stock()) return away_;
  const auto best = [&](Side side) { return best_of(side, known_.best(side), anonymous(side)); };
  return {best(Side::buy), best(Side::sell)};
}

std::optional<Price> SeriesBook::implied_price(Side side) const {
  if (is_stock()) return price_of(away_[side]);
  const std::optional<Price> known = known_.best_price(side);
  const std::optional<Level> unknown = anonymous(side);
  return unknown ? more_aggressive(side, unknown->price, known.value_or(unknown->price)) : known;
}

bool SeriesBook::meets_anything(Side side, Price price) const {
  const Side far = opposite(side);
  const auto meets = [&](const std::optional<Level>& level) {
    return level && !beyond(side, level->price, price);
  };
  return known_.reaches(far, price) || meets(anonymous_.published(far)) || meets(away_[far]);
}

bool SeriesBook::is_emptied(Side side) const {
  return anonymous_.published_price(side) > Price{} && !known_.best_price(side) && !anonymous(side);
}

std::optional<Level> SeriesBook::live_displayed(Side side) const {
  return best_of(side, known_.best_displayed(side), anonymous(side));
}

std::optional<Level> SeriesBook::or_published(Side side, const std::optional<Level>& level) const {
  const std::optional<Price> published = anonymous_.published_price(side);
  return level || !published ? level : Level{*published};
}

Bbo SeriesBook::displayed() const {
  if (is_stock()) return away_;
  const auto best = [&](Side side) { return or_published(side, live_displayed(side)); };
  return {best(Side::buy), best(Side::sell)};
}

Bbo SeriesBook::national() const {
  const auto best = [&](Side side) {
    const std::optional<Level> home = best_of(side, named_home_[side], live_displayed(side));
    return or_published(side, best_of(side, away_[side], home));
  };
  return {best(Side::buy), best(Side::sell)};
}

Bound SeriesBook::protected_price(Side taker) const {
  const std::optional<Level>& far = away_[opposite(taker)];
  // An option's price has a size, even where a stated NBBO does not give it.
  return far && (far->size > 0 || !is_stock()) && far->price > Price{} ? Bound(far->price) : std::nullopt;
}

bool SeriesBook::is_wide() const {
  // Assumed: where the inputs show the NBBO and no home quote, the home market is as narrow as the NBBO.
  const bool has_only_nbbo =
      !day_.market.quote(id_, day_.market.home_venue()) && day_.market.quote(id_, Venue::nbbo);
  const PriceRange market = prices_of(has_only_nbbo ? national() : displayed());
  if (is_stock()) return !market.bid || !market.ask;
  return !market.ask || *market.ask - market.bid.value_or(Price{}) > series_.valid_width;
}

bool SeriesBook::is_priority_quote(const LiveOrder& quote) const {
  const LiveOrder& other_side = as_quote(quote).other_side();
  return quote.open > 0 && other_side.open > 0 &&
         abs(*quote.limit - *other_side.limit) <= series_.priority_width.value_or(series_.valid_width);
}

// Assumed: anonymous size that is not shown to be a customer's has no priority.
void SeriesBook::add_anonymous_claims(Side side, std::vector<Claim>& claims) const {
  const std::optional<Level> level = anonymous(side);
  if (!level) return;
  const auto add = [&](Quantity size, Tier tier) {
    if (size > 0) claims.push_back({nullptr, level->price, size, anonymous_.sequence(side), tier});
  };
  add(level->customer_size, Tier::priority_customer);
  add(level->size - level->customer_size, Tier::professional);
}

std::vector<Claim> SeriesBook::take(Side side, Price price, Quantity quantity) {
  Claims claims = known_.claims_at(side, price, quantity);
  for (Claim& claim : claims.listed) {
    if (claim.order->is_quote() && !is_priority_quote(*claim.order)) claim.tier = Tier::professional;
  }
  if (anonymous_.published_price(side) == price) add_anonymous_claims(side, claims.listed);
  std::vector<Claim> grants = allocate(std::move(claims), quantity);
  for (const Claim& grant : grants) anonymous_.note_traded(side, grant);
  return grants;
}

// The filings give the order of the tiers for PRIME. Assumed: the book uses the same.
Why book_priority(const Claim& grant) { return {"514(c)(2)", "assumed priority; " + explain(grant)}; }

}  // namespace tapewatch::matching
