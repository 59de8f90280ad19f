#include "engine/simple/series_checks.hpp"

#include <fmt/core.h>

#include "engine/matcher/rulings.hpp"
#include "engine/protections/order_monitor.hpp"

namespace tapewatch::matching {

std::optional<Ruling> order_monitor_refusal(const VenueDay& day, const SeriesBook& book,
                                            const LiveOrder& order) {
  if (order.limit) {
    const LowPriceBand band = low_price_band(day.market.settings(), day.market.trading_date());
    if (auto why = order_monitor_objection(order.side, *order.limit, book.national(), band)) {
      return Ruling{"order_monitor", std::move(*why)};
    }
  } else if (!book.series().extended_width) {
    if (auto why = market_width_objection(book.national())) return Ruling{"market_width", std::move(*why)};
  }
  return std::nullopt;
}

std::optional<Ruling> prime_refusal(const VenueDay& day, const SeriesBook& book, const LiveOrder& agency) {
  constexpr std::string_view rule = "515A(a)(1)";
  constexpr Quantity small_order_below = 50;
  const bool is_iso = agency.has(OrderFlag::iso);
  if (is_iso && !day.in_force(RuleSwitch::iso_prime)) return unavailable(RuleSwitch::iso_prime, rule);

  const PriceRange national = prices_of(book.national());
  // An ISO PRIME sweeps the far side, and has only the home venue's own side to respect.
  PriceRange allowed = national;
  if (is_iso) {
    allowed = {};
    allowed[agency.side] = price_of(book.displayed()[agency.side]);
  }
  if (!contains(allowed, *agency.limit)) {
    return Ruling{"stop_price",
                  {rule, fmt::format("stop price {} is outside the {} {}", to_string(*agency.limit),
                                     is_iso ? "EBBO" : "NBBO",
                                     market_text(is_iso ? prices_of(book.displayed()) : national))}};
  }
  if (agency.open < small_order_below && national.ask &&
      *national.ask - national.bid.value_or(Price{}) == 1_cents) {
    return Ruling{"penny_wide",
                  {rule, fmt::format("size {} is under {} and the NBBO {} is 0.01 wide", agency.open,
                                     small_order_below, market_text(national))}};
  }
  return std::nullopt;
}

std::optional<Ruling> simple_cross_refusal(const SeriesBook& book, const OrderBook& known,
                                           const LiveOrder& agency) {
  constexpr std::string_view rule = "515";
  const Price price = *agency.limit;
  const PriceRange national = prices_of(book.national());
  if (!contains(national, price)) {
    return Ruling{"outside_market",
                  {rule, fmt::format("assumed: a cross at {} must be at or inside the NBBO {}",
                                     to_string(price), market_text(national))}};
  }
  for (const Side side : both_sides) {
    const std::optional<Level> anonymous = book.anonymous(side);
    if (known.has_customer_reaching(side, price) ||
        (anonymous && anonymous->price == price && anonymous->customer_size > 0)) {
      return ahead_of_customer(rule, price);
    }
  }
  return std::nullopt;
}

}  // namespace tapewatch::matching
