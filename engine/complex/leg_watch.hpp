#pragma once

#include <vector>

#include "engine/complex/strategy_book.hpp"

namespace tapewatch::matching {

/// The alarms that one strategy has set on its legs: as few as will catch every change that can
/// move, fill or collar one of its orders.
class LegWatch {
 public:
  /// Call after every change to the strategy's orders, and whenever an alarm has rung.
  void update(const VenueDay& day, const StrategyBook& book, Matcher& strategy);

 private:
  struct LegAlarm {
    std::size_t leg = 0;
    Alarm alarm;

    bool operator==(const LegAlarm&) const = default;
  };

  void plan(const VenueDay& day, const StrategyBook& book, const Matcher& strategy);
  void plan_on_every_leg(const StrategyLegs& legs, Cue cue);
  void plan_approach(const StrategyLegs& legs, Side far, Price resting_price);

  std::vector<LegAlarm> set_;
  std::vector<LegAlarm> planned_;
};

}  // namespace tapewatch::matching
