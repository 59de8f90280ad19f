#pragma once

#include <map>
#include <set>
#include <tuple>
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
  void on_outcome(const Outcome& outcome);
  void finish();

 private:
  /// Why a closing auction may be no part of a pattern or an arrangement.
  std::string own_doubt(const WholeAuction& whole);

  DetectorContext context_;
  FindingSink& sink_;
  std::vector<std::pair<AuctionProfile, Exposure>> waiting_;
  /// Auctions that responses name and the model did not run, by underlying and id.
  std::map<std::pair<std::string, std::string>, AuctionProfile> only_answered_;
  /// The orders that have supplied a closing auction of another group.
  std::set<TicketRef> closing_suppliers_;
  /// Each member, instrument and side whose latest closing auction did not trade.
  std::set<std::tuple<std::string, std::string, Side>> unfilled_;
};

}  // namespace tapewatch
