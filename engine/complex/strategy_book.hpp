#pragma once

#include <optional>
#include <string>

#include "engine/complex/strategy_legs.hpp"

namespace tapewatch::matching {

/// The Strategy Book's rules for one order: how far it may go, what it trades with, and where it rests.
class StrategyBook {
 public:
  StrategyBook(VenueDay& day, OpenOrders& open_orders, StrategyLegs& legs)
      : day_(day), open_orders_(open_orders), legs_(legs) {}

  OpenOrders& open_orders() const { return open_orders_; }
  StrategyLegs& legs() const { return legs_; }
  const StrategyMarket& market() const { return legs_.market(); }
  const std::optional<PriceLimit>& floor() const { return legs_.floor(); }

  /// Its limit, or the floor if that is nearer.
  Bound own_limit(const LiveOrder& order) const;
  /// The furthest that it may trade: its limit, floor, ixABBO and collars.
  Bound reach(const LiveOrder& order) const;
  /// Where it would rest: also no further than the icEBBO, and with no regard to a temporary collar.
  Bound resting_price(const LiveOrder& order) const;
  /// Rule 518(e): whether it would trade or post beyond its collar.
  bool presses_on_collar(const LiveOrder& order) const;

  bool ranks_by_protected_price() const { return day_.in_force(RuleSwitch::rank_by_protected_price); }
  bool may_leg(const LiveOrder& order) const;
  bool sells_stock(const LiveOrder& order) const;
  StockSeller seller_kind(const LiveOrder& order) const;
  /// Whether the order's stock leg, if it has one, can be priced.
  bool can_price(const LiveOrder& order, Price price) const;
  /// "; stock at 45.00" for a stock-option execution, and otherwise nothing.
  std::string stock_detail(const LiveOrder& a, const LiveOrder& b, Price price) const;

  bool is_marketable(const LiveOrder& order) const;
  /// What an order that can trade no more has stopped short of, as a clause.
  std::string short_of(const LiveOrder& order) const;
  /// Trades with the Strategy Book and the legs, best price first.
  void match(LiveOrder& order);
  /// Legs into the simple books at the icEBBO.
  void leg(LiveOrder& order, Quantity units, std::string_view auction_id);
  /// Posts it at resting_price(), if it has one, and returns the standing that this gives it.
  Standing post(LiveOrder& order);

 private:
  Bound uncollared_price(const LiveOrder& order) const;
  Claims claims_at(const LiveOrder& order, Price level, Price price) const;
  bool match_on_book(LiveOrder& order);
  Why why_posted(const LiveOrder& order, Price price) const;

  VenueDay& day_;
  OpenOrders& open_orders_;
  StrategyLegs& legs_;
};

}  // namespace tapewatch::matching
