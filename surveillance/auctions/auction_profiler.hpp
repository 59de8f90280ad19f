#pragma once

#include <vector>

#include "surveillance/auctions/whole_auction.hpp"
#include "surveillance/detector.hpp"

namespace tapewatch {

/// Emits the AuctionProfile of each auction in which any member is known. Those that a day-level
/// alert could cite, the closing ones, wait for the end of the day, when their doubts are known.
class AuctionProfiler {
 public:
  AuctionProfiler(const DetectorContext& context, FindingSink& sink) : context_(context), sink_(sink) {}

  /// Call it after the detectors have seen the auction.
  void add(const WholeAuction& whole);
  void finish();

 private:
  DetectorContext context_;
  FindingSink& sink_;
  std::vector<std::pair<AuctionProfile, Exposure>> waiting_;
};

}  // namespace tapewatch
