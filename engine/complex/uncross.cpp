#include "engine/complex/uncross.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "engine/auctions/single_price.hpp"
#include "engine/complex/auction_interest.hpp"

namespace tapewatch::matching {
namespace {

class Uncrossing {
 public:
  Uncrossing(StrategyBook& book, RunningAuction& auction) : book_(book), auction_(auction) {}

  void run(const Bbo& legs_at_start) {
    gather();
    cap_responses();
    for (const Side side : both_sides) add_legs(side, legs_at_start[side]);
    const std::optional<Clearing> clearing = single_price(interest_, book_.legs().displayed());
    if (!clearing) return;
    const BySide<std::vector<Claim>> grants{grants_on(Side::buy, *clearing),
                                            grants_on(Side::sell, *clearing)};
    for (const Side side : both_sides) trade_with_legs(grants[side], grants[opposite(side)]);
    // Legging may have left a Priority Customer at this price, whom complex orders may not pass.
    if (contains(book_.market().tradable, clearing->price)) trade_with_each_other(grants, *clearing);
  }

 private:
  void gather() {
    const StrategyMarket& market = book_.market();
    allowed_ = market.tradable;
    for (const Side side : both_sides) {
      if (market.leggable[side]) allowed_[side] = market.implied[side];
    }
    // Rule 518(e): never beyond the MPC.
    if (auction_.mechanism() == Mechanism::clep) {
      Bound& far = allowed_[opposite(auction_.side())];
      far = tighter(auction_.side(), far, auction_.start_price());
    }
    for (const Side side : both_sides) {
      const Side far = opposite(side);
      const Bound best =
          tighter(side, best_reach(book_, far), market.leggable[far] ? market.implied[far] : Bound());
      if (!best) continue;
      interest_[side] = auction_interest(book_, side, *best, allowed_);
      // The icEBBO itself is open only to those who leg, while a customer stands there.
      for (Claim& claim : interest_[side]) {
        if (!book_.may_leg(*claim.order)) claim.price = *tighter(side, claim.price, market.tradable[far]);
      }
    }
  }

  // Rules 518(e) and 518(b)(3): an opposite response counts for no more than the aggregate auctioned size.
  void cap_responses() {
    const Side side = auction_.side();
    Quantity auctioned = 0;
    for (const Claim& claim : interest_[side]) {
      if (within(side, auction_.start_price(), claim.order->limit)) auctioned += claim.size;
    }
    for (Claim& claim : interest_[opposite(side)]) {
      if (claim.order->is_response()) claim.size = std::min(claim.size, std::max(auctioned, auction_.size()));
    }
  }

  // Assumed: leg interest is from before the auction up to the size that stood at that price then.
  void add_legs(Side side, const std::optional<Level>& at_start) {
    const std::optional<Level> now = leg_interest(book_.legs())[side];
    if (!now) return;
    Quantity wanted = 0;
    for (const Claim& claim : interest_[opposite(side)]) {
      if (claim.order != nullptr && book_.may_leg(*claim.order) && claim.price == now->price)
        wanted += claim.size;
    }
    const Quantity size = std::min(now->size, wanted);
    Quantity earlier = at_start && beyond(side, at_start->price, now->price) ? size : 0;
    if (at_start && at_start->price == now->price) earlier = std::min(size, at_start->size);
    interest_[side].push_back({nullptr, now->price, earlier, 0, Tier::earlier_legs});
    interest_[side].push_back({nullptr, now->price, size - earlier, 0, Tier::later_legs});
  }

  Bound ranking_price(const LiveOrder& order) const {
    if (auction_.mechanism() != Mechanism::complex || !book_.ranks_by_protected_price()) return order.limit;
    return tighter(order.side, order.limit, tighter(order.side, order.collar, order.temporary_collar));
  }

  // Rule 518(e): first by original limit. Assumed: a Complex Auction too; then the tiers of Tier.
  std::vector<Claim> grants_on(Side side, const Clearing& clearing) const {
    const bool customer_on_legs = book_.market().tradable[side] != book_.market().implied[side];
    std::map<Bound, Claims> by_limit;
    Claims first;
    for (const Claim& claim : interest_[side]) {
      if (beyond(side, clearing.price, claim.price)) continue;
      if (claim.order != nullptr && !book_.can_price(*claim.order, clearing.price)) continue;
      const Bound limit = claim.order != nullptr ? ranking_price(*claim.order) : claim.price;
      Claims& group = claim.order == nullptr && customer_on_legs
                          ? first
                          : by_limit[limit ? Bound(best_first(side, *limit)) : std::nullopt];
      group.listed.push_back(claim);
    }
    std::vector<Claim> grants;
    Quantity left = clearing.volume;
    const auto serve = [&](Claims& group) {
      for (const Claim& grant : allocate(std::move(group), left)) {
        left -= grant.granted;
        grants.push_back(grant);
      }
    };
    serve(first);
    for (auto& [limit, group] : by_limit) serve(group);
    return grants;
  }

  void trade_with_legs(const std::vector<Claim>& makers, const std::vector<Claim>& takers) {
    for (const Claim& legs : makers) {
      if (legs.order != nullptr) continue;
      for (const Claim& taker : takers) {
        if (taker.order == nullptr || !book_.may_leg(*taker.order)) continue;
        const Quantity size = use_up(taker, legs);
        if (size == 0) continue;
        auction_.note_fill(*taker.order, legs, legs.price, size);
        book_.leg(*taker.order, size, auction_.id());
      }
    }
  }

  void trade_with_each_other(const BySide<std::vector<Claim>>& grants, const Clearing& clearing) {
    auto maker = grants[opposite(auction_.side())].begin();
    const auto last_maker = grants[opposite(auction_.side())].end();
    for (const Claim& taker : grants[auction_.side()]) {
      while (taker.order != nullptr && unused(taker) > 0 && maker != last_maker) {
        const Quantity size = maker->order != nullptr ? use_up(taker, *maker) : 0;
        if (size == 0) {
          ++maker;
          continue;
        }
        const std::string detail = fmt::format(
            "assumed: one price trades the most, {}, and is {}; {}{}", clearing.volume, clearing.choice,
            explain(*maker), book_.stock_detail(*taker.order, *maker->order, clearing.price));
        auction_.note_fill(*taker.order, *maker, clearing.price, size);
        book_.open_orders().trade(taker.order, maker->order,
                                  {clearing.price, size, {"518(d)(6)", detail}, auction_.id()});
      }
    }
  }

  Quantity unused(const Claim& grant) { return grant.granted - used_[&grant]; }

  /// Pairs off as much of two grants as is left of both.
  Quantity use_up(const Claim& a, const Claim& b) {
    const Quantity size = std::min(unused(a), unused(b));
    used_[&a] += size;
    used_[&b] += size;
    return size;
  }

  StrategyBook& book_;
  RunningAuction& auction_;
  PriceRange allowed_;
  BySide<std::vector<Claim>> interest_;
  std::map<const Claim*, Quantity> used_;
};

}  // namespace

Bbo leg_interest(const StrategyLegs& legs) {
  Bbo interest;
  for (const Side side : both_sides) {
    if (legs.market().leggable[side])
      interest[side] = Level{*legs.market().implied[side], legs.legging_size(side)};
  }
  return interest;
}

void uncross(StrategyBook& book, RunningAuction& auction, const Bbo& legs_at_start) {
  Uncrossing(book, auction).run(legs_at_start);
}

}  // namespace tapewatch::matching
