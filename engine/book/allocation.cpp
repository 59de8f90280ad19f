#include "engine/book/allocation.hpp"

#include <algorithm>
#include <cassert>
#include <span>
#include <tuple>

#include <fmt/core.h>

namespace tapewatch::matching {
namespace {

Quantity rounded_down_share(const Claim& claim) {
  // An auction's volume is a sum of sizes, so the product can pass 64 bits.
  __extension__ using Wide = __int128;
  return static_cast<Quantity>(Wide{claim.tier_share} * claim.size / claim.tier_size);
}

void share_by_time(std::span<Claim> tier, Quantity quantity) {
  for (Claim& claim : tier) {
    claim.granted = std::min(claim.size, quantity);
    quantity -= claim.granted;
  }
}

// Rule 514(c)(2). What rounding leaves goes out one at a time, by size and then by time.
void share_pro_rata(std::span<Claim> tier, Quantity quantity) {
  for (Claim& claim : tier) {
    claim.granted = rounded_down_share(claim);
    quantity -= claim.granted;
  }
  for (Claim& claim : tier.first(static_cast<std::size_t>(quantity))) ++claim.granted;
}

[[maybe_unused]] bool is_whole_share(std::span<const Claim> tier, Quantity share) {
  for (const Claim& claim : tier) {
    if (claim.granted < 0 || claim.granted > claim.size) return false;
    share -= claim.granted;
  }
  return share == 0;
}

auto claim_rank(const Claim& claim) {
  return std::tuple(claim.tier, claim.tier == Tier::priority_customer ? 0 : -claim.size, claim.sequence);
}

}  // namespace

std::vector<Claim> allocate(Claims claims, Quantity quantity) {
  std::vector<Claim>& listed = claims.listed;
  std::erase_if(listed, [](const Claim& claim) { return claim.size == 0; });
  std::sort(listed.begin(), listed.end(),
            [](const Claim& a, const Claim& b) { return claim_rank(a) < claim_rank(b); });
  for (auto first = listed.begin(); first != listed.end() && quantity > 0;) {
    const Tier tier = first->tier;
    const auto last =
        std::find_if(first, listed.end(), [&](const Claim& claim) { return claim.tier != tier; });
    const std::span<Claim> peers(first, last);
    Quantity asked = claims.unlisted[tier];
    for (const Claim& claim : peers) asked += claim.size;
    const Quantity share = std::min(quantity, asked);
    for (Claim& claim : peers) {
      claim.tier_share = share;
      claim.tier_size = asked;
    }
    if (tier == Tier::priority_customer) {
      share_by_time(peers, share);
    } else {
      share_pro_rata(peers, share);
    }
    assert(is_whole_share(peers, share));
    quantity -= share;
    first = last;
  }
  std::erase_if(listed, [](const Claim& claim) { return claim.granted == 0; });
  return std::move(listed);
}

std::string explain(const Claim& grant) {
  const std::string_view tier = name(grant.tier);
  if (grant.granted > grant.size) {
    return fmt::format("{}: {} = its share of {} + {} left by the others", tier, grant.granted, grant.size,
                       grant.granted - grant.size);
  }
  if (grant.tier == Tier::priority_customer) {
    return fmt::format("{}, by time: {} of {}", tier, grant.granted, grant.size);
  }
  if (grant.size == grant.tier_size || grant.tier_share == grant.tier_size) {
    return fmt::format("{}: {} of {}", tier, grant.granted, grant.size);
  }
  return fmt::format("{}, pro rata: {} = {} x {} / {} rounded down{}", tier, grant.granted, grant.tier_share,
                     grant.size, grant.tier_size, grant.granted > rounded_down_share(grant) ? " + 1" : "");
}

}  // namespace tapewatch::matching
