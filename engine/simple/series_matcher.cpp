#include "engine/simple/series_matcher.hpp"

#include <cassert>
#include <utility>

#include <fmt/core.h>

#include "engine/auctions/prime.hpp"
#include "engine/matcher/rulings.hpp"
#include "engine/protections/increment.hpp"
#include "engine/protections/order_monitor.hpp"
#include "engine/simple/series_checks.hpp"

namespace tapewatch::matching {

SeriesMatcher::SeriesMatcher(VenueDay& day, SeriesId id)
    : Matcher(day, {.opened = day.next_sequence()}),
      id_(id),
      book_(day, id, open_orders_.book()),
      quotes_(*this, {to_instrument(book_.series().security), book_.series().underlying}) {
  redefine();
}

SeriesMatcher::~SeriesMatcher() {
  if (watching_) day_.market.unwatch(id_);
}

void SeriesMatcher::redefine() {
  state_ = &day_.market.underlying(underlying());
  opens_ = book_.series().open;
  closes_ = book_.series().close;
  quotes_.set_underlying(underlying());
}

Hours SeriesMatcher::hours() const { return {opens_, closes_, state_->halted || book_.is_stopped()}; }

std::optional<Ruling> SeriesMatcher::refusal(const LiveOrder& order) const {
  return is_open() ? order_monitor_refusal(day_, book_, order) : std::nullopt;
}

std::optional<Ruling> SeriesMatcher::refusal(const LiveOrder& agency, const LiveOrder& /*contra*/) const {
  return agency.ticket()->cross == CrossMechanism::prime
             ? prime_refusal(day_, book_, agency)
             : simple_cross_refusal(book_, open_orders_.book(), agency);
}

void SeriesMatcher::route(LiveOrder& order) {
  if (order.is_response()) {
    auction_->note_response(order);
    return hold_for_auction(order);
  }
  if (reaches_agency_order(order)) {
    if (!order.is_quote()) auction_->note_response(order);
    // Rule 515A(a)(2)(iii)(B): a Priority Customer meets the agency order first. One that can rest does so
    // there.
    const bool would_leave = order.is_immediate() || resting_price(order) != order.limit || !order.limit ||
                             next_price(order, order.limit);
    if (order.tier == Tier::priority_customer && !order.has(OrderFlag::post_only) && would_leave) {
      return hold_for_auction(order);
    }
  }
  is_open() ? work(order) : defer(order);
}

bool SeriesMatcher::reaches_agency_order(const LiveOrder& order) const {
  return auction_ && order.side != auction_->side() &&
         within(order.side, auction_->start_price(), order.limit);
}

void SeriesMatcher::release(Mechanism /*mechanism*/, Side /*side*/, Price /*start_price*/) {
  for (LiveOrder* order : open_orders_.with({Standing::in_auction})) {
    is_open() ? work(*order) : defer(*order);
  }
}

// Both old sides go before either new one comes, or a maker that moves would trade with itself.
void SeriesMatcher::requote(StandingQuote& quote, const Bbo& sides, const QuoteMessage& message) {
  for (const Side side : both_sides) {
    if (!sides[side]) continue;
    const Level& level = *sides[side];
    QuoteSide& standing = quote[side];
    const Quantity was_open = standing.open;
    const bool keeps_place = level.price == standing.limit && level.size <= was_open;
    open_orders_.resize(standing, 0);
    if (!keeps_place) standing.sequence = standing.priced_at = day_.next_sequence();
    standing.restate(level, message, was_open);
    if (sides[opposite(side)] || level.size <= 0) continue;
    QuoteSide& other_side = standing.other_side();
    if (other_side.open > 0 && within(side, *other_side.limit, level.price))
      open_orders_.resize(other_side, 0);
  }
  for (const Side side : both_sides) {
    if (!sides[side] || sides[side]->size <= 0) continue;
    quote[side].open = sides[side]->size;
    if (!auction_ && hours().trading_at(day_.now) && !book_.meets_anything(side, sides[side]->price)) {
      open_orders_.rest_quote(quote[side]);
    } else {
      make_room_for(quote[side], sides[side]->price);
      route(quote[side]);
    }
  }
  await_open_or_close();
  catch_up();
}

void SeriesMatcher::make_room_for(LiveOrder& order, Price price) {
  book_.stand_in().drop_if_crossed(opposite(order.side), price);
}

void SeriesMatcher::defer(LiveOrder& order) {
  if (order.is_immediate()) return open_orders_.cancel(order, not_trading());
  open_orders_.set_standing(order, Standing::deferred);
  if (order.is_quote()) return open_orders_.move(order, order.limit);
  if (order.limit) open_orders_.post(order, *order.limit, {"516", "at its limit, until the series opens"});
}

// Assumed: only an ISO trades or rests through an away protected quote.
Bound SeriesMatcher::resting_price(const LiveOrder& order) const {
  if (order.has(OrderFlag::iso) && order.limit) return order.limit;
  return tighter(order.side, order.limit, book_.protected_price(order.side));
}

std::optional<Price> SeriesMatcher::next_price(const LiveOrder& order, Bound reach) const {
  const Bound price = book_.implied_price(opposite(order.side));
  return price && *price > Price{} && within(order.side, *price, reach) ? price : std::nullopt;
}

void SeriesMatcher::work(LiveOrder& order) {
  const Bound reach = resting_price(order);
  while (order.open > 0) {
    const std::optional<Price> price = next_price(order, reach);
    if (!price) return rest(order);
    if (order.has(OrderFlag::post_only)) return open_orders_.cancel(order, would_take_liquidity());
    for (const Claim& grant : book_.take(opposite(order.side), *price, order.open)) {
      open_orders_.trade(&order, grant.order, {*price, grant.granted, book_priority(grant)});
    }
  }
}

std::string SeriesMatcher::short_of(const LiveOrder& order) const {
  const Bound home = book_.implied_price(opposite(order.side));
  if (home <= Price{}) return short_of_price(order.side, std::nullopt);
  if (!within(order.side, *home, order.limit)) return short_of_price(order.side, home);
  return fmt::format("to trade at {} would pass a better away quote", to_string(*home));
}

void SeriesMatcher::rest(LiveOrder& order) {
  const Bound price = resting_price(order);
  if (!price && order.side == Side::sell) return handle_zero_bid(order);
  if (order.is_immediate() || order.tif() == TimeInForce::opening) {
    return open_orders_.cancel(order, immediate_remainder(short_of(order)));
  }
  if (!price) {
    return open_orders_.cancel(order,
                               {"no_market", {"516", "assumed: a market buy with no offer is cancelled"}});
  }
  if (price == book_.protected_price(order.side) && !(order.has(OrderFlag::iso) && order.limit)) {
    open_orders_.set_standing(order, Standing::managed);
    if (order.is_quote()) return open_orders_.move(order, price, Display::hidden);
    const std::string detail = fmt::format("assumed: hidden at the away {} {}",
                                           order.side == Side::buy ? "offer" : "bid", to_string(*price));
    return open_orders_.post(order, *price, {"515", detail}, Display::hidden);
  }
  open_orders_.set_standing(order, Standing::none);
  if (order.is_quote()) return open_orders_.move(order, price);
  open_orders_.post(order, *price,
                    order.terms().price
                        ? Why{"516", "at its limit"}
                        : Why{"519(a)(1)", "a market sell into a zero bid, limited to one increment"});
}

// Rule 519(a)(1).
void SeriesMatcher::handle_zero_bid(LiveOrder& order) {
  open_orders_.move(order, std::nullopt);
  if (auto why = zero_bid_objection(price_of(book_.displayed().ask), price_of(book_.national().ask))) {
    return open_orders_.cancel(order, {"zero_bid", std::move(*why)});
  }
  order.limit = increment_at(book_.series().increment, Price{});
  rest(order);
}

void SeriesMatcher::route(LiveOrder& agency, const OrderList& contras) {
  if (agency.ticket()->cross != CrossMechanism::prime)
    return cross(agency, contras, {"515", "crossed on entry"});
  const bool is_iso = agency.has(OrderFlag::iso);
  const PriceRange at_start = national();
  prime_ = std::make_unique<PrimeInterest>(book_, quotes_, agency);
  if (is_iso) sweep(agency);
  if (agency.open == 0) {
    for (LiveOrder* contra : contras)
      open_orders_.expire(*contra, {"swept", {"515A(a)(1)", "the sweep filled the agency order"}});
    return;
  }
  hold_for_auction(agency);
  for (LiveOrder* contra : contras) hold_for_auction(*contra);
  const std::string detail =
      fmt::format("stopped at {} with the NBBO {}", to_string(*agency.limit), market_text(at_start));
  start_auction(agency, {is_iso ? Mechanism::iso_prime : Mechanism::prime,
                         *agency.limit,
                         at_start,
                         {"515A(a)(2)", detail},
                         contras.front()->ticket(),
                         std::nullopt,
                         agency.ticket()->received});
}

void SeriesMatcher::sweep(LiveOrder& agency) {
  while (agency.open > 0) {
    const std::optional<Price> price = next_price(agency, agency.limit);
    if (!price || price == agency.limit) return;
    for (const Claim& grant : book_.take(opposite(agency.side), *price, agency.open)) {
      if (grant.order != nullptr) prime_->note_swept(*grant.order);
      open_orders_.trade(&agency, grant.order,
                         {*price, grant.granted, {"515A(a)(1)", "ISO sweep; " + explain(grant)}});
    }
  }
}

void SeriesMatcher::execute(RunningAuction& auction) {
  const PrimePair pair = prime_pair(open_orders_);
  if (pair.agency == nullptr) return;
  const std::vector<Claim> grants = allocate_prime(auction, pair, prime_->claims(auction, open_orders_));
  for (const Claim& grant : grants) book_.stand_in().note_traded(opposite(auction.side()), grant);
  execute_prime(open_orders_, auction, *pair.agency, grants);
}

void SeriesMatcher::trade_leg(Side side, Quantity quantity, const TicketRef& complex_order,
                              std::string_view auction_id) {
  const Price price = *book_.implied_price(side);
  for (const Claim& grant : book_.take(side, price, quantity)) {
    if (grant.order == nullptr) continue;
    day_.outcomes.begin_execution();
    open_orders_.fill(*grant.order, Liquidity::makes, complex_order,
                      {price, grant.granted, {"518(c)(2)(iii)", "one leg; " + explain(grant)}, auction_id});
  }
  wake();
}

// Assumed: a published price that reaches a resting order shows an unseen order, which takes it.
void SeriesMatcher::absorb_anonymous(Side side) {
  while (const std::optional<Level> unseen = book_.anonymous(side)) {
    const std::optional<Level> resting = open_orders_.book().best(opposite(side));
    if (!resting || beyond(side, resting->price, unseen->price)) return;
    for (const Claim& grant :
         book_.take(opposite(side), resting->price, std::min(unseen->size, resting->size))) {
      book_.stand_in().note_traded(side, {.granted = grant.granted});
      open_orders_.trade(nullptr, grant.order, {resting->price, grant.granted, book_priority(grant)});
    }
  }
}

void SeriesMatcher::catch_up() {
  if (hours().trading_at(day_.now)) {
    const bool away_moved = book_.protected_prices() != managed_from_;
    if (away_moved) managed_from_ = book_.protected_prices();
    if (open_orders_.has(Standing::deferred) || (away_moved && open_orders_.has(Standing::managed))) {
      rework(open_orders_.with({Standing::deferred, Standing::managed}));
    }
    for (const Side side : both_sides) {
      if (book_.stand_in().published(side)) absorb_anonymous(side);
    }
    assert(!open_orders_.book().is_crossed());
  }
  alarms_.ring(book_, *this);
  update_watch();
}

void SeriesMatcher::on_quote() {
  evaluate();
  alarms_.ring_for_quote();
}

void SeriesMatcher::set_alarm(const Alarm& alarm, Matcher& strategy) {
  alarms_.set(alarm, strategy);
  update_watch();
}

void SeriesMatcher::clear_alarm(const Alarm& alarm, const Matcher& strategy) {
  alarms_.clear(alarm, strategy);
  update_watch();
}

// Makers' quotes at their own prices need no watch: no published quote can move or fill them.
void SeriesMatcher::update_watch() {
  const bool wanted = open_orders_.book().has_orders() || open_orders_.has(Standing::managed) ||
                      open_orders_.has(Standing::deferred) || auction_ || !alarms_.empty();
  if (wanted == std::exchange(watching_, wanted)) return;
  wanted ? day_.market.watch(id_) : day_.market.unwatch(id_);
}

}  // namespace tapewatch::matching
