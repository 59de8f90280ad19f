#include "engine/complex/strategy_matcher.hpp"

#include <utility>

#include <fmt/core.h>

#include "engine/complex/auction_interest.hpp"
#include "engine/complex/collars.hpp"
#include "engine/complex/eligibility.hpp"
#include "engine/complex/strategy_checks.hpp"
#include "engine/complex/uncross.hpp"
#include "engine/matcher/rulings.hpp"

namespace tapewatch::matching {
namespace {

bool cannot_rest(const LiveOrder& order) {
  return order.is_response() || order.is_immediate() || order.has(OrderFlag::equote) ||
         order.has(OrderFlag::aoao);
}

}  // namespace

StrategyMatcher::StrategyMatcher(VenueDay& day, std::vector<Leg> legs, std::vector<SeriesMatcher*> matchers)
    : Matcher(day, {.is_strategy = true, .opened = day.next_sequence()}),
      legs_(day, std::move(legs), std::move(matchers)),
      book_(day, open_orders_, legs_) {
  redefine();
}

void StrategyMatcher::redefine() {
  legs_.find_floor();
  underlying_ = day_.market.underlying_of(Strategy{{legs_.legs().begin(), legs_.legs().end()}});
}

std::optional<Ruling> StrategyMatcher::refusal(const LiveOrder& order) const {
  return complex_order_refusal(day_, book_, order);
}

std::optional<Ruling> StrategyMatcher::refusal(const LiveOrder& agency, const LiveOrder& contra) const {
  return complex_cross_refusal(day_, book_, agency, contra);
}

void StrategyMatcher::report_floor(const LiveOrder& order) {
  if (!book_.floor() || book_.floor()->restrains != order.side) return;
  day_.outcomes.limited(order, *own_floor(day_, book_, order));
}

void StrategyMatcher::route(LiveOrder& order) {
  if (order.has(OrderFlag::ixabbo) && !legs_.follows_away()) {
    legs_.set_away(StrategyLegs::Away::followed);
    refresh();
  }
  assign_collar(day_, book_, order);
  report_floor(order);
  if (order.has(OrderFlag::aoa) || order.has(OrderFlag::aoao)) {
    Eligibility eligibility = eligibility_on_arrival(day_, book_, order);
    if (eligibility.eligible && !auction_) {
      hold_for_auction(order);
      return begin_complex_auction(order, std::move(eligibility.why));
    }
    if (!eligibility.eligible && order.has(OrderFlag::aoao)) {
      return open_orders_.cancel(order, {"not_auction_eligible", std::move(eligibility.why)});
    }
  }
  if (auction_) return join_auction(order);
  is_trading() ? work(order) : defer(order);
}

// Assumed: a strategy runs one auction at a time, and whatever arrives trades only at its end.
void StrategyMatcher::join_auction(LiveOrder& order) {
  // Rule 518.05(f)(4)(ii).
  if (is_wide_cprime_) assign_temporary_collar(day_, order, auction_->start_price());
  auction_->note_response(order);
  cannot_rest(order) ? hold_for_auction(order) : defer(order);
}

void StrategyMatcher::make_room_for(LiveOrder& order, Price price) {
  if (price == legs_.market().implied[opposite(order.side)]) order.legging_refuted = true;
}

void StrategyMatcher::defer(LiveOrder& order) {
  if (cannot_rest(order)) return open_orders_.cancel(order, not_trading());
  book_.post(order);
  open_orders_.set_standing(order, Standing::deferred);
}

void StrategyMatcher::work(LiveOrder& order) {
  if (order.has(OrderFlag::post_only) && !order.book_price && book_.is_marketable(order)) {
    return open_orders_.cancel(order, would_take_liquidity());
  }
  book_.match(order);
  if (order.open > 0) rest(order);
}

void StrategyMatcher::rest(LiveOrder& order) {
  const bool is_equote = order.has(OrderFlag::equote);
  if (book_.presses_on_collar(order)) {
    if (!day_.in_force(RuleSwitch::clep))
      return cancel_at_collar(open_orders_, order, "rules.clep is off on this day");
    if (order.is_immediate() && !is_equote) {
      return cancel_at_collar(open_orders_, order, "assumed: a cIOC order is not auctioned");
    }
  } else if (is_equote) {
    return open_orders_.cancel(
        order,
        {"equote", {"518.05(f)(6)", "an eQuote inside its collar does not rest: " + book_.short_of(order)}});
  } else if (order.is_immediate() || order.terms().tif == TimeInForce::opening) {
    return open_orders_.cancel(order, immediate_remainder(book_.short_of(order)));
  }
  open_orders_.set_standing(order, book_.post(order));
  if (order.standing != Standing::capped) order.ladder_steps = 0;
}

void StrategyMatcher::route(LiveOrder& agency, const OrderList& contras) {
  const CrossMechanism mechanism = *agency.ticket()->cross;
  OrderList orders{&agency};
  orders.insert(orders.end(), contras.begin(), contras.end());
  for (LiveOrder* order : orders) {
    if (mechanism != CrossMechanism::prime ||
        (order == &agency && !day_.in_force(RuleSwitch::cprime_outside_collar))) {
      assign_collar(day_, book_, *order);
    }
    report_floor(*order);
  }
  const Price price = *agency.limit;
  if (mechanism != CrossMechanism::prime) {
    return cross(agency, contras,
                 {complex_cross_rule(mechanism),
                  "crossed on entry" + book_.stock_detail(agency, *contras.front(), price)});
  }
  for (LiveOrder* order : orders) hold_for_auction(*order);
  const std::string detail = fmt::format("stopped at {}, inside the icEBBO {}", to_string(agency.own(price)),
                                         market_text(agency.own(legs_.market().implied)));
  begin(agency, {.mechanism = Mechanism::cprime,
                 .start_price = price,
                 .why = {"515A.12(a)", detail},
                 .paired_contra = contras.front()->ticket(),
                 .start = agency.ticket()->received});
}

void StrategyMatcher::follow_market() {
  const bool was_free = followed_ && followed_->is_free();
  followed_ = legs_.market();

  // Rule 518.05(f)(3)(ii) and (iii).
  if (followed_->is_free() && !was_free) {
    for (LiveOrder* order : open_orders_.with({Standing::deferred, Standing::in_auction})) {
      if (!order->collar && !order->is_paired()) assign_collar(day_, book_, *order);
    }
  }
  if (!is_trading() || auction_) return;
  OrderList movers = open_orders_.with({Standing::deferred, Standing::managed, Standing::capped});
  for (const Side side : both_sides) {
    const Bound far = tighter(side, followed_->implied[opposite(side)], followed_->away[opposite(side)]);
    if (!far) continue;
    const OrderList reached = open_orders_.book().reaching(side, far);
    movers.insert(movers.end(), reached.begin(), reached.end());
  }
  rework(std::move(movers));
}

void StrategyMatcher::catch_up() {
  // Legging moves the market again, and each round that does so uses up liquidity.
  while (followed_ != legs_.market()) follow_market();
  if (is_trading() && !auction_ && open_orders_.has(Standing::capped)) begin_clep();
  next_clep_start_.reset();
  opening_ = !open_orders_.empty() && (opening_ || legs_.market().phase == Phase::closed);
  if (open_orders_.empty()) legs_.set_away(StrategyLegs::Away::ignored);
  watch_.update(day_, book_, *this);
}

void StrategyMatcher::reevaluate() {
  catch_up();
  if (!is_trading()) return;
  const RuleSettings& rules = day_.rules;
  if (std::exchange(opening_, false) && rules.iip_pct) auction_resting_order(*rules.iip_pct, "518.03(a)");
  if (rules.rip_pct && (!auction_began_ || day_.now >= *auction_began_ + rules.reevaluation_ms)) {
    auction_resting_order(*rules.rip_pct, "518.03(c)");
  }
}

void StrategyMatcher::auction_resting_order(int percent, std::string_view rule) {
  OrderList firsts{open_orders_.book().first(Side::buy), open_orders_.book().first(Side::sell)};
  std::erase(firsts, nullptr);
  sort_by_time(firsts);
  for (LiveOrder* order : firsts) {
    if (auction_) return;
    Eligibility eligibility = eligibility_at_rest(day_, book_, *order, percent, rule);
    if (!eligibility.eligible) continue;
    begin_complex_auction(*order, std::move(eligibility.why));
  }
}

void StrategyMatcher::begin(LiveOrder& initiator, AuctionTerms terms) {
  const Price start_price = terms.start_price;
  const bool is_clep = terms.mechanism == Mechanism::clep;
  auction_began_ = day_.now;
  is_wide_cprime_ = terms.mechanism == Mechanism::cprime && legs_.market().phase == Phase::wide;
  legs_at_start_ = leg_interest(legs_);
  terms.national = legs_.national();
  start_auction(initiator, std::move(terms));
  if (is_clep) return;
  // Rule 518.05(f)(4)(i).
  for (LiveOrder* order : open_orders_.with({Standing::deferred})) {
    if (!order->collar) assign_temporary_collar(day_, *order, start_price);
  }
}

void StrategyMatcher::begin_complex_auction(LiveOrder& initiator, Why why) {
  begin(initiator, {.start_price = complex_auction_start_price(book_, initiator), .why = std::move(why)});
}

// Assumed: of several orders at their collars, the oldest one's side goes first, at its best collar.
void StrategyMatcher::begin_clep() {
  const OrderList capped = open_orders_.with({Standing::capped});
  LiveOrder* first = capped.front();
  for (LiveOrder* order : capped) {
    if (order->side == first->side && outbids(order->side, order->collar, first->collar)) first = order;
  }
  const std::string limit = first->limit ? "limit " + to_string(first->own(*first->limit)) : "a market order";
  // Rule 518(e): the notice shows all the size that is exposed.
  Quantity exposed = 0;
  for (const LiveOrder* order : capped) {
    if (order->side == first->side && order->collar == first->collar) exposed += order->open;
  }
  begin(*first, {.mechanism = Mechanism::clep,
                 .start_price = *first->collar,
                 .why = {"518(e)", fmt::format("{} would trade or post beyond the collar {}", limit,
                                               to_string(first->own(*first->collar)))},
                 .size = exposed,
                 .start = next_clep_start_});
  if (next_clep_start_) readmit_responses();
}

void StrategyMatcher::adopt_clep_price(LiveOrder& order, Price price) {
  if (!auction_ || auction_->mechanism() != Mechanism::clep || order.collar != auction_->start_price() ||
      !within(order.side, price, book_.own_limit(order))) {
    return;
  }
  for (LiveOrder* exposed : open_orders_.with({Standing::capped})) {
    if (exposed->side != order.side || exposed->collar != auction_->start_price()) continue;
    adopt_collar(day_, *exposed, price);
    book_.post(*exposed);
  }
  auction_->adopt_start_price(price);
}

// Rule 518(e), Reevaluation. The exchange stepped the remainder as the auction ended, so its next one dates
// from then.
bool StrategyMatcher::resume_clep(LiveOrder& order, Quantity open) {
  const bool was_exposed = ended_clep_ && order.ended == ended_clep_->end &&
                           order.side == ended_clep_->side && order.collar &&
                           !beyond(order.side, *order.collar, ended_clep_->price);
  if (!was_exposed || !is_trading() || !book_.presses_on_collar(order) || day_.rules.mpc_setting < 1_cents)
    return false;
  // It would at once make the refuted trade again.
  const Bound contra = price_of(open_orders_.book().best(opposite(order.side)));
  if (contra && within(order.side, *contra, order.collar)) return false;
  order.open = open;
  order.reported_price.reset();
  open_orders_.post(order, *order.collar, {record_rule, "the record shows that it is still open"});
  step_collar(day_, order);
  open_orders_.set_standing(order, Standing::deferred);
  followed_.reset();
  if (ended_clep_->end + day_.rules.clep_ms > day_.now) next_clep_start_ = ended_clep_->end;
  return true;
}

void StrategyMatcher::succeed(LiveOrder& successor) {
  report_kept_collars(day_, successor);
  report_floor(successor);
  Matcher::succeed(successor);
}

// Rule 518.05(e)(1): only a cPRIME trades in a wide market.
void StrategyMatcher::execute(RunningAuction& auction) {
  // Rule 518.01(a): a halted stock cannot be executed.
  if (hours().halted && legs_.stock_leg() != nullptr) return;
  if (auction.is_paired()) return execute_cprime(book_, auction);
  if (!legs_.blocked()) uncross(book_, auction, legs_at_start_);
}

void StrategyMatcher::release(Mechanism mechanism, Side side, Price start_price) {
  for (LiveOrder* order : open_orders_.with({Standing::in_auction})) {
    if (order->has(OrderFlag::aoao)) {
      open_orders_.cancel(*order,
                          {"auction_remainder", {"518(b)", "a cAOAO order does not outlast its auction"}});
    }
  }
  if (mechanism == Mechanism::clep && is_trading()) {
    ended_clep_ = {day_.now, side, start_price};
    step_collars(side, start_price);
  }
  for (LiveOrder* order : open_orders_.with({Standing::deferred, Standing::capped, Standing::in_auction})) {
    order->temporary_collar.reset();
    is_trading() ? open_orders_.set_standing(*order, Standing::deferred) : defer(*order);
  }
  followed_.reset();
}

// Rule 518(e), Reevaluation: for each order that the auction exposed at or beyond its collar.
void StrategyMatcher::step_collars(Side side, Price start_price) {
  OrderList orders = open_orders_.with({Standing::deferred, Standing::capped, Standing::in_auction});
  sort_by_time(orders);
  for (LiveOrder* order : orders) {
    if (order->side != side || !book_.presses_on_collar(*order) || beyond(side, *order->collar, start_price))
      continue;
    if (order->is_immediate() && !order->has(OrderFlag::equote)) continue;
    if (day_.rules.mpc_setting < 1_cents) {
      cancel_at_collar(open_orders_, *order, "assumed: a setting of 0.00 allows one auction");
    } else {
      step_collar(day_, *order);
    }
  }
}

}  // namespace tapewatch::matching
