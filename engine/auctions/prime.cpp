#include "engine/auctions/prime.hpp"

#include <algorithm>
#include <set>

namespace tapewatch::matching {
namespace {

// Assumed: 40% of the order's original size, rounded down and at least one contract, or 50% when
// exactly one other member is at the stop price. Anonymous liquidity counts as one member.
Quantity guaranteed_share(const PrimePair& pair, const std::vector<Claim>& others) {
  std::set<std::string_view> members;
  for (const Claim& claim : others) {
    members.insert(claim.order != nullptr ? claim.order->terms().member : std::string_view());
  }
  for (const LiveOrder* contra : pair.contras) members.erase(contra->terms().member);
  const Quantity percent = members.size() == 1 ? 50 : 40;
  return std::max<Quantity>(1, pair.agency->terms().size * percent / 100);
}

/// What the initiator takes ahead of other professionals at one price, and the most that it takes there.
struct InitiatorSizes {
  Quantity share = 0;
  Quantity most = 0;
};

InitiatorSizes initiator_sizes(const RunningAuction& auction, const PrimePair& pair, Price price,
                               const std::vector<Claim>& others, Quantity wanted) {
  if (price == auction.start_price()) return {guaranteed_share(pair, others), wanted};
  const LiveOrder& contra = *pair.contras.front();
  if (!within(contra.side, price, contra.limit)) return {};
  // Assumed: auto-match equals the others' size, so it gets half where both cannot fill.
  Quantity matched = 0;
  for (const Claim& claim : others) matched += claim.size;
  return {std::min(matched, wanted / 2), matched};
}

std::vector<Claim> allocate_prime_level(const RunningAuction& auction, const PrimePair& pair, Price price,
                                        std::vector<Claim> claims, Quantity wanted, Quantity contra_open) {
  if (contra_open == 0) return allocate({std::move(claims)}, wanted);
  const InitiatorSizes sizes = initiator_sizes(auction, pair, price, claims, wanted);
  const Quantity most = std::min(sizes.most, contra_open);
  // Rule 515A(a)(2)(iii)(L).
  const Quantity share = pair.agency->has(OrderFlag::last_priority) ? 0 : std::min(sizes.share, most);
  LiveOrder* contra = pair.contras.front();
  claims.push_back({contra, price, share, contra->sequence, Tier::initiator});
  claims.push_back({contra, price, most - share, contra->sequence, Tier::initiator_balance});
  std::vector<Claim> grants = allocate({std::move(claims)}, wanted);

  // The initiator's guaranteed share and what the others left to it make one fill.
  const auto first = std::find_if(grants.begin(), grants.end(),
                                  [](const Claim& claim) { return claim.tier == Tier::initiator; });
  if (first != grants.end() && grants.back().tier == Tier::initiator_balance) {
    first->granted += grants.back().granted;
    grants.pop_back();
  }
  return grants;
}

// Assumed: the parties to a divided contra order share each of its fills pro rata. `parts` is what is left of
// each.
void divide_grant(const Claim& whole, std::vector<Claim>& parts, std::vector<Claim>& grants) {
  for (Claim share : allocate({parts}, whole.granted)) {
    std::ranges::find(parts, share.order, &Claim::order)->size -= share.granted;
    share.price = whole.price;
    share.tier = whole.tier;
    grants.push_back(share);
  }
}

}  // namespace

PrimePair prime_pair(const OpenOrders& open_orders) {
  PrimePair pair;
  for (LiveOrder* order : open_orders.with({Standing::in_auction})) {
    if (order->ticket()->role == TicketRole::agency) pair.agency = order;
    if (order->ticket()->role == TicketRole::contra) pair.contras.push_back(order);
  }
  return pair;
}

std::vector<Claim> allocate_prime(const RunningAuction& auction, const PrimePair& pair,
                                  std::vector<Claim> interest) {
  const Side contra_side = opposite(auction.side());
  std::map<Price, std::vector<Claim>> levels{{best_first(contra_side, auction.start_price()), {}}};
  for (Claim& claim : interest) {
    if (beyond(auction.side(), claim.price, auction.start_price())) continue;
    // Assumed: a response counts for no more than the auctioned size.
    if (claim.order != nullptr && claim.order->is_response())
      claim.size = std::min(claim.size, auction.size());
    levels[best_first(contra_side, claim.price)].push_back(claim);
  }

  std::vector<Claim> grants;
  Quantity wanted = pair.agency->open;
  Quantity contra_open = 0;
  std::vector<Claim> parts;
  for (LiveOrder* contra : pair.contras) {
    contra_open += contra->open;
    parts.push_back({contra, {}, contra->open, contra->sequence, Tier::initiator});
  }
  for (auto& [key, claims] : levels) {
    const Price price = claims.empty() ? auction.start_price() : claims.front().price;
    for (const Claim& grant :
         allocate_prime_level(auction, pair, price, std::move(claims), wanted, contra_open)) {
      wanted -= grant.granted;
      const bool is_initiators = grant.tier == Tier::initiator || grant.tier == Tier::initiator_balance;
      if (is_initiators) contra_open -= grant.granted;
      if (is_initiators && parts.size() > 1) {
        divide_grant(grant, parts, grants);
      } else {
        grants.push_back(grant);
      }
    }
  }
  return grants;
}

void execute_prime(OpenOrders& open_orders, RunningAuction& auction, LiveOrder& agency,
                   const std::vector<Claim>& grants) {
  for (const Claim& grant : grants) {
    const std::string detail = (grant.tier == Tier::initiator ? "assumed size; " : "") + explain(grant);
    auction.note_fill(agency, grant, grant.price, grant.granted);
    open_orders.trade(&agency, grant.order,
                      {grant.price, grant.granted, {"515A(a)(2)(iii)", detail}, auction.id()});
  }
}

}  // namespace tapewatch::matching
