#include "surveillance/auctions/supply.hpp"

#include <algorithm>
#include <map>

#include "surveillance/alerts/evidence.hpp"

namespace tapewatch {
namespace {

using Allocations = std::vector<AuctionAllocation>;

Quantity total_of(const Allocations& allocations) {
  Quantity size = 0;
  for (const AuctionAllocation& allocation : allocations) size += allocation.size;
  return size;
}

/// The prints at one price, and the model's allocations there.
struct PriceSupply {
  Allocations printed;
  Allocations modelled;

  /// One print may hold several allocations, but one allocation is never printed in pieces.
  bool agrees() const {
    const auto largest = [](const Allocations& list) {
      return std::ranges::max(list, {}, &AuctionAllocation::size).size;
    };
    return total_of(printed) == total_of(modelled) && largest(modelled) <= largest(printed);
  }

  /// Gives each of the model's suppliers the largest print that it could have made.
  void name_what_fits() {
    std::ranges::stable_sort(printed, std::greater{}, &AuctionAllocation::size);
    for (const AuctionAllocation& supplier : modelled) {
      const auto print = std::ranges::find_if(printed, [&](const AuctionAllocation& each) {
        return each.basis == Basis::observed && each.size <= supplier.size;
      });
      if (print == printed.end()) continue;
      const Quantity size = print->size;
      *print = supplier;
      print->size = size;
    }
  }
};

// A print names nobody, so the model's names stand wherever it agrees with the prints.
void supply_by_prints(AuctionStep& step, const Allocations& printed, const Allocations& modelled) {
  std::map<Price, PriceSupply> levels;
  for (const AuctionAllocation& each : printed) levels[each.price].printed.push_back(each);
  for (const AuctionAllocation& each : modelled) {
    if (levels.contains(each.price)) levels[each.price].modelled.push_back(each);
  }
  for (auto& [price, level] : levels) {
    if (!level.modelled.empty() && level.agrees()) {
      append(step.supply, std::move(level.modelled));
      continue;
    }
    level.name_what_fits();
    if (std::ranges::count(level.printed, Basis::modelled, &AuctionAllocation::basis) > 0) {
      step.supply_doubt =
          "the prints at " + to_string(price) + " are not of the sizes that the model gave its suppliers";
    }
    append(step.supply, std::move(level.printed));
  }
  // In the order of trading: the best price for the auctioned order first.
  if (step.auction.side == Side::sell)
    std::ranges::stable_sort(step.supply, std::greater{}, &AuctionAllocation::price);
}

/// The model speaks for the trades of which neither side's reports were captured.
void supply_by_reports(AuctionStep& step, const Allocations& reported, const Allocations& modelled) {
  step.supply = reported;
  Quantity left = step.auction.filled - total_of(reported);
  for (const AuctionAllocation& each : modelled) {
    const auto shares_a_party = [&](const AuctionAllocation& known) {
      return known.receiver == each.receiver && (known.ticket == each.ticket || !known.ticket);
    };
    if (each.size > left || std::ranges::any_of(reported, shares_a_party)) continue;
    step.supply.push_back(each);
    left -= each.size;
  }
}

}  // namespace

void find_supply(AuctionStep& step) {
  Allocations observed;
  Allocations modelled;
  for (const AuctionAllocation& each : step.auction.allocations) {
    (each.basis == Basis::observed ? observed : modelled).push_back(each);
  }
  // A reported fill keeps the model's contra side unless the record refutes that.
  const auto is_reported = [](const AuctionAllocation& each) {
    return each.ticket || each.tier == "reported";
  };
  if (std::ranges::any_of(observed, is_reported)) return supply_by_reports(step, observed, modelled);
  if (!observed.empty()) return supply_by_prints(step, observed, modelled);
  if (total_of(modelled) == step.auction.filled) step.supply = std::move(modelled);
}

bool had_rested(const Ticket& ticket, const WholeAuction& whole, const CloseSettings& settings) {
  const Timestamp start = whole.first().start;
  const Timestamp since = resting_since(ticket);
  return since < start && (ticket.role == TicketRole::quote || since <= start - settings.resting_ms);
}

}  // namespace tapewatch
