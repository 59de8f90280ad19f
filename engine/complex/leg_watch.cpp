#include "engine/complex/leg_watch.hpp"

#include <algorithm>

namespace tapewatch::matching {

void LegWatch::update(const VenueDay& day, const StrategyBook& book, Matcher& strategy) {
  planned_.clear();
  plan(day, book, strategy);
  const auto lacks = [](const std::vector<LegAlarm>& list, const LegAlarm& each) {
    return std::find(list.begin(), list.end(), each) == list.end();
  };
  for (const LegAlarm& each : planned_) {
    if (lacks(set_, each)) book.legs().matcher(each.leg).set_alarm(each.alarm, strategy);
  }
  for (const LegAlarm& each : set_) {
    if (lacks(planned_, each)) book.legs().matcher(each.leg).clear_alarm(each.alarm, strategy);
  }
  set_.swap(planned_);
}

void LegWatch::plan(const VenueDay& day, const StrategyBook& book, const Matcher& strategy) {
  const StrategyMarket& market = book.market();
  const OpenOrders& open_orders = book.open_orders();
  if (open_orders.empty()) return;
  for (std::size_t i = 0; i < book.legs().legs().size(); ++i) {
    if (book.legs().matcher(i).book().is_stopped()) return planned_.push_back({i, {Cue::resumes}});
  }
  if (strategy.in_auction()) plan_on_every_leg(book.legs(), Cue::stops);
  // The venue says itself when a phase that it stated is over.
  if (market.phase == Phase::closed || (market.phase != Phase::trading && book.legs().has_stated_phase()))
    return;
  if (market.phase != Phase::trading) {
    return planned_.push_back(
        {market.blocking_leg, {market.phase == Phase::wide ? Cue::narrows : Cue::auction_ends}});
  }
  // An auction reads the legs when it ends.
  if (strategy.in_auction()) return;
  if (book.legs().follows_away() || day.rules.rip_pct) {
    plan_on_every_leg(book.legs(), Cue::any_quote);
    return plan_on_every_leg(book.legs(), Cue::top_changes);
  }

  const PriceRange best{open_orders.book().best_price(Side::buy), open_orders.book().best_price(Side::sell)};
  const auto meets = [](Bound bid, Bound ask) { return bid && ask && *bid >= *ask; };
  if (open_orders.has(Standing::managed) || meets(best.bid, best.ask) ||
      meets(best.bid, market.implied.ask) || meets(market.implied.bid, best.ask)) {
    return plan_on_every_leg(book.legs(), Cue::top_changes);
  }
  for (const Side side : both_sides) {
    if (best[side]) plan_approach(book.legs(), opposite(side), *best[side]);
  }
}

void LegWatch::plan_on_every_leg(const StrategyLegs& legs, Cue cue) {
  for (std::size_t i = 0; i < legs.legs().size(); ++i) planned_.push_back({i, {cue}});
}

// The icEBBO cannot reach the resting price until some leg has covered its equal part of the gap.
void LegWatch::plan_approach(const StrategyLegs& legs, Side far, Price resting_price) {
  const Bound net = legs.market().implied[far];
  const auto count = static_cast<Quantity>(legs.legs().size());
  for (std::size_t i = 0; i < legs.legs().size(); ++i) {
    const Leg& leg = legs.legs()[i];
    const Side side = legs.leg_side(i, far);
    const Cue cue = side == Side::buy ? Cue::bid_reaches : Cue::offer_reaches;
    const Bound price = price_of(legs.leg_level(i, far));
    if (!net) {
      // Nothing can happen until the missing price appears.
      if (!price && (side == Side::sell || legs.matcher(i).book().is_emptied(side)))
        planned_.push_back({i, {cue}});
      continue;
    }
    const Price part =
        abs(*net - resting_price) * (leg.is_stock() ? shares_per_contract : 1) / (count * leg.ratio);
    planned_.push_back(
        {i, {cue, advance(side, price.value_or(Price{}), std::max(part, Price::from_units(1)))}});
  }
}

}  // namespace tapewatch::matching
