#include "engine/complex/eligibility.hpp"

#include <fmt/core.h>

#include "engine/matcher/rulings.hpp"
#include "engine/protections/increment.hpp"

namespace tapewatch::matching {
namespace {

Eligibility not_eligible(const char* cause) { return {false, {"518(d)(1)", cause}}; }

Eligibility by_improvement(const VenueDay& day, const StrategyBook& book, const LiveOrder& order, int percent,
                           std::string_view rule) {
  constexpr Milliseconds defined_time_period{2000};
  if (book.market().phase != Phase::trading) return not_eligible("the strategy is not trading");
  if (!day.in_force(RuleSwitch::auctions_until_close) &&
      day.now >= book.legs().hours().close - defined_time_period) {
    return {false, {"518(d)(2)", "no Complex Auction starts in the last 2000 ms of the session"}};
  }
  const PriceRange displayed = book.legs().displayed();
  const std::string market = market_text(order.own(displayed));
  if (!order.limit) return {true, {rule, "a market order, with the dcEBBO " + market}};
  const Price near = *displayed[order.side];
  const Price improvement = order.side == Side::buy ? *order.limit - near : near - *order.limit;
  const Price spread = *displayed.ask - *displayed.bid;
  const bool enough = improvement * 100 >= spread * percent;
  return {enough,
          {rule, fmt::format("limit {} improves the dcEBBO {} by {}, {} {}% of the spread {}",
                             to_string(order.own(*order.limit)), market, to_string(improvement),
                             enough ? "at least" : "under", percent, to_string(spread))}};
}

}  // namespace

Eligibility eligibility_on_arrival(const VenueDay& day, const StrategyBook& book, const LiveOrder& order) {
  if (order.is_immediate() || order.is_response() || order.has(OrderFlag::equote)) {
    return not_eligible("a cIOC or cAOC order or an eQuote starts no auction");
  }
  const std::optional<Level> best = book.open_orders().book().best(order.side);
  if (best && !outbids(order.side, order.limit, best->price)) {
    return not_eligible("it does not better the Strategy Book");
  }
  return by_improvement(day, book, order, day.rules.urip_pct, "518.03(b)");
}

Eligibility eligibility_at_rest(const VenueDay& day, const StrategyBook& book, const LiveOrder& order,
                                int percent, std::string_view rule) {
  Eligibility result = by_improvement(day, book, order, percent, rule);
  result.why.detail.insert(0, "assumed: ");
  return result;
}

Price complex_auction_start_price(const StrategyBook& book, const LiveOrder& order) {
  const Price far = *book.legs().displayed()[opposite(order.side)];
  return *tighter(order.side, book.own_limit(order), round_passively(order.side, far, net_price_increment));
}

}  // namespace tapewatch::matching
