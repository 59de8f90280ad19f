#include "engine/simple/prime_interest.hpp"

#include <algorithm>

namespace tapewatch::matching {

bool has_priority_quote(const SeriesBook& book, const MakerQuotes& quotes, const std::string& member) {
  const StandingQuote* quote = quotes.find(member);
  return quote != nullptr && book.is_priority_quote(quote->bid);
}

PrimeInterest::PrimeInterest(const SeriesBook& book, const MakerQuotes& quotes, const LiveOrder& agency)
    : book_(book), quotes_(quotes), first_best_(price_of(book.displayed()[opposite(agency.side)])) {
  if (!agency.has(OrderFlag::iso)) return;
  iso_makers_.emplace();
  for (const auto& [member, quote] : quotes.makers()) {
    const LiveOrder& far = (*quote)[opposite(agency.side)];
    (*iso_makers_)[*member] = {book.is_priority_quote(far), far.open > 0 && far.limit == agency.limit};
  }
}

void PrimeInterest::note_swept(const LiveOrder& order) {
  const auto maker = iso_makers_->find(order.terms().member);
  if (maker != iso_makers_->end() && order.terms().origin == Origin::market_maker)
    maker->second.was_swept = true;
}

// Rule 515A(a)(2)(iii)(C). A priority quote is judged at execution, but before the sweep for a maker that was
// swept.
Tier PrimeInterest::tier_of(const LiveOrder& order) const {
  if (order.tier == Tier::priority_customer) return order.tier;
  const bool is_makers_response = order.is_response() && order.terms().origin == Origin::market_maker;
  if (!order.is_quote() && !is_makers_response) return Tier::professional;
  const std::string& member = order.terms().member;
  MakerAtStart maker;
  if (iso_makers_ && iso_makers_->contains(member)) maker = iso_makers_->at(member);
  if (maker.was_swept) return maker.had_priority ? Tier::swept_maker : Tier::professional;
  if (!has_priority_quote(book_, quotes_, member)) return Tier::professional;
  return maker.was_at_start_price ? Tier::start_price_maker : Tier::priority_quote;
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
  if (iso_makers_ || !first_best_ || std::any_of(claims.begin(), claims.end(), improves)) return;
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
    if (order->side != side || order->is_paired()) continue;
    // A market response has no price of its own to offer, and a customer's market order takes the best.
    const Price offered = order->limit.value_or(order->is_response() ? auction.start_price() : best);
    add(*order, less_aggressive(side, offered, best));
  }
  for (LiveOrder* order : open_orders.book().reaching(side, auction.start_price()))
    add(*order, *order->book_price);
  book_.add_anonymous_claims(side, claims);
  promote_unchanged(auction, claims);
  return claims;
}

}  // namespace tapewatch::matching
