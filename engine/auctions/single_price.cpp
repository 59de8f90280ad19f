#include "engine/auctions/single_price.hpp"

#include <algorithm>

#include "engine/protections/increment.hpp"

namespace tapewatch::matching {
namespace {

/// The prices that trade the most lie between the limits of the last orders needed.
struct MostTraded {
  Quantity volume = 0;
  BySide<Price> last_needed;
};

MostTraded most_traded(BySide<std::vector<Claim>> interest) {
  for (const Side side : both_sides) {
    std::sort(interest[side].begin(), interest[side].end(),
              [&](const Claim& a, const Claim& b) { return beyond(side, a.price, b.price); });
  }
  MostTraded most;
  auto bid = interest.bid.begin();
  auto ask = interest.ask.begin();
  while (bid != interest.bid.end() && ask != interest.ask.end() && bid->price >= ask->price) {
    const Quantity size = std::min(bid->size, ask->size);
    if (size > 0) most = {most.volume + size, {bid->price, ask->price}};
    bid->size -= size;
    ask->size -= size;
    if (bid->size == 0) ++bid;
    if (ask->size == 0) ++ask;
  }
  return most;
}

// A tie rounds up in the orientation that makes the price a debit, so that it does not depend on
// how the strategy is written.
Price rounded_midpoint(const BySide<Price>& limits, const PriceRange& displayed) {
  const Price doubled = limits.bid + limits.ask;
  const Price doubled_market = displayed.bid && displayed.ask ? *displayed.bid + *displayed.ask : doubled;
  const bool up = doubled_market == doubled ? doubled > Price{} : doubled_market > doubled;
  const Price pennies =
      up ? round_up(doubled / 2, net_price_increment) : round_down(doubled / 2, net_price_increment);
  // Limits in hundredths of a penny may have no whole penny between them.
  return std::clamp(pennies, limits.ask, limits.bid);
}

Quantity size_reaching(Side side, const std::vector<Claim>& claims, Price price) {
  Quantity size = 0;
  for (const Claim& claim : claims) size += beyond(side, price, claim.price) ? 0 : claim.size;
  return size;
}

}  // namespace

std::optional<Clearing> single_price(const BySide<std::vector<Claim>>& interest,
                                     const PriceRange& displayed) {
  const auto [volume, last_needed] = most_traded(interest);
  if (volume == 0) return std::nullopt;
  if (last_needed.bid == last_needed.ask) return Clearing{last_needed.bid, volume, "the only such price"};
  const Price midpoint = rounded_midpoint(last_needed, displayed);
  for (const Side larger : both_sides) {
    if (size_reaching(larger, interest[larger], midpoint) > volume) {
      return Clearing{last_needed[opposite(larger)], volume, "the last limit needed on the smaller side"};
    }
  }
  return Clearing{midpoint, volume, "the midpoint of such prices"};
}

}  // namespace tapewatch::matching
