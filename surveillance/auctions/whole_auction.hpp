#pragma once

#include <string>
#include <vector>

#include "model/settings.hpp"
#include "surveillance/alerts/cancellations.hpp"

namespace tapewatch {

/// One run of an auction's timer.
struct AuctionStep {
  Auction auction;
  /// Its prints or the fills on its own side, whichever a later cancel could name more surely.
  std::vector<ShownTrade> trades;
  /// Who supplied what it filled: by the record where that says more than the model.
  std::vector<AuctionAllocation> supply;
  /// Why the names in `supply` may be wrong.
  std::string supply_doubt;

  /// Whether it started within `close.window_ms` of its own series' close.
  bool is_closing(const CloseSettings& settings) const {
    return auction.series_close - auction.start <= settings.window_ms;
  }
};

/// An auction, or all the steps of one order's cLEP.
struct WholeAuction {
  std::vector<AuctionStep> steps;

  const Auction& first() const { return steps.front().auction; }
  const Auction& last() const { return steps.back().auction; }
  Quantity filled() const;
  /// The initiator's order, or else the first notice. An alert's id is derived from it.
  std::string subject() const;
};

/// Whether it is from the contra order of a PRIME or cPRIME, or from a part of that order.
bool is_paired_contra(const AuctionAllocation& allocation, const Auction& auction);

/// The group that stands behind an allocation; empty if it is anonymous. A paired contra order is
/// the initiator's doing, whoever it is for.
std::string supplier_group(const AuctionAllocation& allocation, const Auction& auction,
                           const Settings& settings);

}  // namespace tapewatch
