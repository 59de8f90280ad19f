#pragma once

#include "engine/outcomes.hpp"

namespace tapewatch {

/// A collar or a floor, in the sign of the strategy that it was derived from.
struct PriceLimit {
  CollarKind kind = CollarKind::mpc;
  /// The side that may not trade beyond `price`.
  Side restrains = Side::buy;
  Price price;
  /// What the setting was added to.
  Price reference;
  Why why;

  bool is_breached_at(Price traded) const { return beyond(restrains, traded, price); }
};

}  // namespace tapewatch
