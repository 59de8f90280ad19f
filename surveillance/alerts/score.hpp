#pragma once

#include <cstdint>

#include "model/price.hpp"

namespace tapewatch {

/// What an alert's score is made from. docs/detectors.md gives the formula.
struct Weight {
  /// The detector's own starting score.
  int base = 0;
  Quantity contracts = 0;
  std::int64_t dollars = 0;
  /// How many times the same party did this before.
  std::int64_t repeats = 0;
};

/// 0-100
int score_of(const Weight& weight);

/// The score less up to half, in proportion to the size that was cancelled.
int score_after_cancels(int score, Quantity cancelled, Quantity traded);

/// What `amount` comes to over this many contracts of 100 shares. It saturates far above the
/// largest figure that moves a score.
std::int64_t dollars_at_stake(Price amount, Quantity contracts);

}  // namespace tapewatch
