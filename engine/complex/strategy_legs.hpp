#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/complex/stock_leg.hpp"
#include "engine/simple/series_matcher.hpp"

namespace tapewatch::matching {

/// From the most stopped to the least. A collar is set in the last two: that is free trading.
enum class Phase : std::uint8_t { closed, wide, leg_auction, trading };

/// What a condition on cToM says. Nothing for a blank or unknown one.
std::optional<Phase> phase_stated_by(char condition);

/// Everything about the legs that decides what a strategy's orders can do.
struct StrategyMarket {
  Phase phase = Phase::closed;
  /// In the middle two phases, a leg that is the cause.
  std::size_t blocking_leg = 0;
  /// The icEBBO, in whole pennies.
  PriceRange implied;
  /// Where two complex orders may trade with each other.
  PriceRange tradable;
  /// Whether each side of the icEBBO can be legged into.
  BySide<bool> leggable;
  /// The ixABBO, once an order has asked for it.
  PriceRange away;
  std::optional<StockLeg> stock;

  bool is_free() const { return phase >= Phase::leg_auction; }
  bool operator==(const StrategyMarket&) const = default;
};

/// A strategy's view of its legs' simple books.
class StrategyLegs {
 public:
  StrategyLegs(VenueDay& day, std::vector<Leg> legs, std::vector<SeriesMatcher*> matchers);

  void refresh();
  /// Whether refresh() works out the ixABBO, which needs every venue's quotes.
  enum class Away : std::uint8_t { ignored, followed };
  void set_away(Away away) { away_ = away; }
  bool follows_away() const { return away_ == Away::followed; }

  /// What the venue says of the strategy outranks what the model makes of its legs, but for their halts.
  void state_phase(std::optional<Phase> phase) { stated_phase_ = phase; }
  bool has_stated_phase() const { return stated_phase_.has_value(); }

  std::span<const Leg> legs() const { return legs_; }
  Price price_step() const { return price_step_; }
  SeriesMatcher& matcher(std::size_t leg) const { return *matchers_[leg]; }
  /// The side of a leg's market that makes up that side of the strategy's.
  Side leg_side(std::size_t leg, Side side) const {
    return legs_[leg].side == Side::buy ? side : opposite(side);
  }
  /// Null without one.
  const Leg* stock_leg() const;
  Hours hours() const;
  /// Looks again for a parity or calendar floor, since a definition can change a series' style.
  void find_floor();
  const std::optional<PriceLimit>& floor() const { return floor_; }

  /// Whether a leg is wide or being auctioned, whatever the hour.
  bool blocked() const;
  const StrategyMarket& market() const { return market_; }
  /// The cNBBO and the dcEBBO.
  PriceRange national() const;
  PriceRange displayed() const;
  const std::optional<Level>& leg_level(std::size_t leg, Side side) const {
    return implied_[leg][leg_side(leg, side)];
  }

  /// How many units of that side of the icEBBO can be legged into.
  Quantity legging_size(Side side) const;
  /// Takes them from the simple books, and refreshes.
  void leg(Side side, Quantity units, const TicketRef& complex_order, std::string_view auction_id);

 private:
  void find_phase();
  bool is_unknown(Side side) const;
  Price customer_margin(Side side) const;
  PriceRange best_away_market() const;
  std::optional<StockLeg> stock_market() const;

  VenueDay& day_;
  std::vector<Leg> legs_;
  std::vector<SeriesMatcher*> matchers_;
  std::vector<Bbo> implied_;
  std::optional<PriceLimit> floor_;
  StrategyMarket market_;
  Away away_ = Away::ignored;
  std::optional<Phase> stated_phase_;
  Price price_step_;
};

}  // namespace tapewatch::matching
