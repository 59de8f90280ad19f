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
  const bool by_national = day.in_force(RuleSwitch::eligibility_by_cnbbo);
  const PriceRange measure = by_national ? book.legs().national() : book.legs().displayed();
  if (!measure.bid || !measure.ask) return not_eligible("the inputs lack the quotes of a leg");
  const std::string market = (by_national ? "cNBBO " : "dcEBBO ") + market_text(order.own(measure));
  if (!order.limit && !book.legs().displayed()[opposite(order.side)])
    return not_eligible("it has no price to start at");
  if (!order.limit) return {true, {rule, "a market order, with the " + market}};
  const Price near = *measure[order.side];
  const Price improvement = order.side == Side::buy ? *order.limit - near : near - *order.limit;
  const Price spread = *measure.ask - *measure.bid;
  const bool enough = improvement * 100 >= spread * percent;
  return {enough,
          {rule, fmt::format("limit {} improves the {} by {}, {} {}% of the spread {}",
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
  return by_improvement(day, book, order, percent, rule);
}

Price complex_auction_start_price(const StrategyBook& book, const LiveOrder& order) {
  Bound far = book.legs().displayed()[opposite(order.side)];
  if (far) far = round_passively(order.side, *far, book.legs().price_step());
  return tighter(order.side, book.own_limit(order), far).value();
}

}  // namespace tapewatch::matching
