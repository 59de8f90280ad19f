#include "engine/complex/strategy_checks.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/complex/collars.hpp"
#include "engine/matcher/rulings.hpp"
#include "model/class_family.hpp"

namespace tapewatch::matching {
namespace {

constexpr std::string_view complex_definition_rule = "518(a)";

/// A leg whose series is undefined is given the benefit of the doubt.
bool offsets_stock(const Leg& option, const Leg& stock) {
  const auto* symbol = std::get_if<OptionSymbol>(&option.security);
  return symbol == nullptr || (option.side == stock.side) == (symbol->right() == Right::put);
}

std::optional<Ruling> ratio_refusal(const StrategyLegs& legs) {
  const auto refuse = [](std::string detail) {
    return Ruling{"ratio", {complex_definition_rule, std::move(detail)}};
  };
  const Leg* stock = legs.stock_leg();
  const std::span<const Leg> options = legs.legs().first(legs.legs().size() - (stock != nullptr ? 1 : 0));
  const auto [least, most] = std::minmax_element(
      options.begin(), options.end(), [](const Leg& a, const Leg& b) { return a.ratio < b.ratio; });
  if (most->ratio > 3 * least->ratio) {
    return refuse(fmt::format("option legs of {}:{} are beyond 3:1", most->ratio, least->ratio));
  }
  if (stock == nullptr) return std::nullopt;
  Quantity option_shares = 0;
  for (const Leg& option : options) option_shares += option.ratio * shares_per_contract;
  if (option_shares > 8 * stock->ratio) {
    return refuse(
        fmt::format("options on {} shares against {} shares are beyond 8:1", option_shares, stock->ratio));
  }
  if (std::none_of(options.begin(), options.end(),
                   [&](const Leg& leg) { return offsets_stock(leg, *stock); })) {
    return refuse("the stock and the options are on the same side of the market");
  }
  return std::nullopt;
}

// Rule 518.01(g) rejects a bid under the parity floor. Assumed: the same for a calendar spread.
std::optional<Ruling> floor_refusal(VenueDay& day, const StrategyBook& book, const LiveOrder& order) {
  const std::optional<PriceLimit>& floor = book.floor();
  if (!floor || !order.limit || !floor->is_breached_at(*order.limit)) return std::nullopt;
  if (order.side == floor->restrains && !order.is_paired()) return std::nullopt;
  const bool is_parity = floor->kind == CollarKind::parity;
  const std::string detail = fmt::format("{}limit {} is beyond the {}",
                                         is_parity ? "" : "assumed: ", to_string(order.own(*order.limit)),
                                         own_floor(day, book, order)->why.detail);
  return Ruling{is_parity ? "parity" : "calendar_spread", {floor->why.rule, detail}};
}

std::optional<Ruling> cross_collar_refusal(const VenueDay& day, const StrategyBook& book,
                                           const LiveOrder& order) {
  const std::optional<PriceLimit> collar = collar_on_offer(day, book, order);
  const Price price = *order.terms().price;
  if (!collar || !collar->is_breached_at(price)) return std::nullopt;
  return Ruling{
      "collar",
      {"518.05(f)", fmt::format("price {} is beyond the {}", to_string(price), collar->why.detail)}};
}

std::optional<Ruling> inside_market_refusal(const StrategyBook& book, const LiveOrder& agency,
                                            std::string_view rule) {
  const OrderBook& resting = book.open_orders().book();
  const PriceRange on_book{price_of(resting.best(Side::buy)), price_of(resting.best(Side::sell))};
  const Price price = *agency.limit;
  for (const auto& [label, market] :
       {std::pair("icEBBO", book.market().implied), std::pair("Strategy Book", on_book)}) {
    if (contains(market, price) && price != market.bid && price != market.ask) continue;
    return Ruling{"outside_implied_market",
                  {rule, fmt::format("price {} is not strictly inside the {} {}",
                                     to_string(agency.own(price)), label, market_text(agency.own(market)))}};
  }
  return std::nullopt;
}

std::optional<Ruling> cprime_refusal(const VenueDay& day, const StrategyBook& book, const LiveOrder& agency) {
  constexpr std::string_view rule = "515A.12(a)";
  if (agency.has(OrderFlag::last_priority) && !day.in_force(RuleSwitch::cprime_last_priority)) {
    return unavailable(RuleSwitch::cprime_last_priority, "515A.12(c)(v)");
  }
  if (!day.in_force(RuleSwitch::cprime_outside_collar)) {
    if (auto refusal = cross_collar_refusal(day, book, agency)) return refusal;
  }
  return inside_market_refusal(book, agency, rule);
}

std::optional<Ruling> immediate_cross_refusal(const VenueDay& day, const StrategyBook& book,
                                              const LiveOrder& agency, const LiveOrder& contra) {
  const std::string_view rule = complex_cross_rule(*agency.ticket()->cross);
  const StrategyMarket& market = book.market();
  if (market.phase == Phase::wide) return Ruling{"wide_market", {"518.05(e)(1)", "a leg's market is wide"}};
  if (market.phase == Phase::leg_auction) {
    return Ruling{"auction_in_progress", {"518.05(e)", "assumed: a leg's PRIME stops the strategy"}};
  }
  for (const LiveOrder* order : {&agency, &contra}) {
    if (auto refusal = cross_collar_refusal(day, book, *order)) return refusal;
  }
  if (agency.ticket()->cross == CrossMechanism::customer_cross) {
    if (auto refusal = inside_market_refusal(book, agency, rule)) return refusal;
  }
  const Price price = *agency.limit;
  if (!contains(market.implied, price)) {
    return Ruling{"outside_implied_market",
                  {rule, fmt::format("assumed: a cross at {} must be at or inside the icEBBO {}",
                                     to_string(agency.own(price)), market_text(agency.own(market.implied)))}};
  }
  const OrderBook& resting = book.open_orders().book();
  if (!contains(market.tradable, price) || resting.has_customer_reaching(Side::buy, price) ||
      resting.has_customer_reaching(Side::sell, price)) {
    return ahead_of_customer(rule, agency.own(price));
  }
  if (!book.can_price(agency, price) || !book.can_price(contra, price)) {
    return Ruling{"stock_price", {"518.01", "the stock leg cannot be priced"}};
  }
  return std::nullopt;
}

}  // namespace

std::string_view complex_cross_rule(CrossMechanism mechanism) {
  return mechanism == CrossMechanism::qcc ? "518(b)(6)" : "518(b)(5)";
}

std::optional<Ruling> shape_refusal(std::span<const Leg> legs) {
  const auto refuse = [](const char* detail) {
    return Ruling{"invalid_strategy", {complex_definition_rule, detail}};
  };
  const auto same_security = [](const Leg& a, const Leg& b) { return a.security == b.security; };
  if (legs.size() < 2) return refuse("a strategy needs two legs or more");
  if (std::adjacent_find(legs.begin(), legs.end(), same_security) != legs.end())
    return refuse("two legs are the same");
  if (legs[legs.size() - 2].is_stock()) return refuse("a strategy may have only one stock leg");
  if (std::any_of(legs.begin(), legs.end(), [](const Leg& leg) { return leg.ratio < 1; })) {
    return refuse("a leg has no ratio");
  }
  return std::nullopt;
}

std::optional<Ruling> underlying_refusal(std::span<const Leg> legs, MarketState& market) {
  std::string first;
  for (const Leg& leg : legs) {
    const std::string& underlying = market.series(market.id_of(leg.security)).underlying;
    if (first.empty()) first = underlying;
    if (underlying.empty() || class_family(underlying) == class_family(first)) continue;
    return Ruling{"invalid_strategy",
                  {complex_definition_rule,
                   fmt::format("its legs are in two underlyings, {} and {}", first, underlying)}};
  }
  return std::nullopt;
}

std::optional<Ruling> complex_order_refusal(VenueDay& day, const StrategyBook& book, const LiveOrder& order) {
  if (book.legs().stock_leg() != nullptr && !day.in_force(RuleSwitch::stock_option)) {
    return unavailable(RuleSwitch::stock_option, "518.01");
  }
  if (order.has(OrderFlag::aoao) && !day.in_force(RuleSwitch::caoao))
    return unavailable(RuleSwitch::caoao, "518(b)");
  if (auto refusal = ratio_refusal(book.legs())) return refusal;
  if (book.sells_stock(order) && !order.terms().stock_mark) {
    return Ruling{"unmarked_stock_sale",
                  {"518.01(b)", "the stock sale is not marked long, short or short exempt"}};
  }
  return floor_refusal(day, book, order);
}

std::optional<Ruling> complex_cross_refusal(VenueDay& day, const StrategyBook& book, const LiveOrder& agency,
                                            const LiveOrder& contra) {
  if (auto refusal = complex_order_refusal(day, book, agency)) return refusal;
  return agency.ticket()->cross == CrossMechanism::prime ? cprime_refusal(day, book, agency)
                                                         : immediate_cross_refusal(day, book, agency, contra);
}

}  // namespace tapewatch::matching
