#pragma once

#include <string>
#include <vector>

#include "engine/book/live_order.hpp"

// Who gets what at one price. Both books and all four auctions allocate here.

namespace tapewatch::matching {

/// Interest that asks for part of an execution.
struct Claim {
  /// Null for anonymous liquidity and for the leg markets.
  LiveOrder* order = nullptr;
  Price price;
  Quantity size = 0;
  Sequence sequence = 0;
  Tier tier = Tier::professional;

  Quantity granted = 0;
  /// What was left for its tier, and what that tier asked for in all.
  Quantity tier_share = 0;
  Quantity tier_size = 0;
};

inline Claim claim_of(LiveOrder& order, Price price) {
  return {&order, price, order.open, order.sequence, order.tier};
}

struct Claims {
  std::vector<Claim> listed;
  /// The size of claims that rank too low to get anything, and so only weigh in the pro rata.
  ByTier<Quantity> unlisted;
};

/// Shares out up to `quantity`. Returns the claims that get some, in order of priority.
std::vector<Claim> allocate(Claims claims, Quantity quantity);

/// The arithmetic of a grant, such as "professional, pro rata: 8 = 15 x 10 / 20 rounded down + 1".
std::string explain(const Claim& grant);

}  // namespace tapewatch::matching
