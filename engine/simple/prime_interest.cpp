#include "engine/simple/prime_interest.hpp"

#include <algorithm>

namespace tapewatch::matching {

bool has_priority_quote(const SeriesBook& book, const MakerQuotes& quotes, const std::string& member) {
  const auto quote = quotes.find(member);
  return quote != quotes.end() && book.is_priority_quote(*quote->second.bid);
}

PrimeInterest::PrimeInterest(const SeriesBook& book, const MakerQuotes& quotes, const LiveOrder& agency)
    : book_(book), quotes_(quotes), first_best_(price_of(book.displayed()[opposite(agency.side)])) {
  if (!agency.has(OrderFlag::iso)) return;
  // Rule 515A(a)(2)(iii)(C).
  iso_tiers_.emplace();
  for (const auto& [member, sides] : quotes) {
    const LiveOrder& far = *sides[opposite(agency.side)];
    if (!book.is_priority_quote(far)) continue;
    iso_tiers_->emplace(member, far.limit == agency.limit ? Tier::start_price_maker : Tier::priority_quote);
  }
}

void PrimeInterest::note_swept(const LiveOrder& order) {
  const auto maker = iso_tiers_->find(order.terms().member);
  if (maker != iso_tiers_->end() && order.terms().origin == Origin::market_maker)
    maker->second = Tier::swept_maker;
}

Tier PrimeInterest::tier_of(const LiveOrder& order) const {
  if (order.tier == Tier::priority_customer) return order.tier;
  const bool is_makers_response = order.is_response() && order.terms().origin == Origin::market_maker;
  if (!order.is_quote() && !is_makers_response) return Tier::professional;
  const std::string& member = order.terms().member;
  if (!iso_tiers_)
    return has_priority_quote(book_, quotes_, member) ? Tier::priority_quote : Tier::professional;
  const auto maker = iso_tiers_->find(member);
  return maker == iso_tiers_->end() ? Tier::professional : maker->second;
}

// Assumed: a response priced through the agency order's own side of the NBBO trades at that price,
// or a penny inside it if a Priority Customer rests there.
Price PrimeInterest::best_allowed(const RunningAuction& auction) const {
  const Side side = auction.side();
  Bound best = tighter(opposite(side), price_of(book_.national()[side]),
                       side == Side::buy ? Bound(1_cents) : std::nullopt);
  if (const std::optional<Level> home = book_.implied()[side]) {
    best = tighter(opposite(side), best,
                   advance(side, home->price, home->customer_size > 0 ? 1_cents : Price{}));
  }
  return less_aggressive(side, best.value_or(Price::from_units(Price::max_units)), auction.start_price());
}

// Rule 515A(a)(2)(iii)(J), for an auction that improves on nothing.
void PrimeInterest::promote_unchanged(const RunningAuction& auction, std::vector<Claim>& claims) const {
  const auto improves = [&](const Claim& claim) {
    return claim.price != *first_best_ && within(auction.side(), claim.price, first_best_);
  };
  if (iso_tiers_ || !first_best_ || std::any_of(claims.begin(), claims.end(), improves)) return;
  for (Claim& claim : claims) {
    if (claim.price != *first_best_ || !auction.precedes(claim.sequence)) continue;
    if (claim.tier == Tier::priority_quote) claim.tier = Tier::unchanged_quote;
    if (claim.tier == Tier::professional) claim.tier = Tier::unchanged;
  }
}

std::vector<Claim> PrimeInterest::claims(const RunningAuction& auction, const OpenOrders& open_orders) const {
  const Side side = opposite(auction.side());
  const Price best = best_allowed(auction);
  std::vector<Claim> claims;
  const auto add = [&](LiveOrder& order, Price price) {
    claims.push_back(claim_of(order, price));
    claims.back().tier = tier_of(order);
  };
  for (LiveOrder* order : open_orders.with({Standing::in_auction})) {
    if (order->side != side || !order->is_response()) continue;
    // A market response has no price of its own to offer.
    add(*order, less_aggressive(side, order->limit.value_or(auction.start_price()), best));
  }
  for (LiveOrder* order : open_orders.book().reaching(side, auction.start_price()))
    add(*order, *order->book_price);
  book_.add_anonymous_claims(side, claims);
  promote_unchanged(auction, claims);
  return claims;
}

}  // namespace tapewatch::matching
