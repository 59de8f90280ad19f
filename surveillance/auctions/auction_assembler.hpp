#pragma once

#include <functional>

#include <absl/container/flat_hash_map.h>

#include "surveillance/auctions/whole_auction.hpp"
#include "surveillance/detector.hpp"

namespace tapewatch {

/// Joins each auction to its fills and prints, and each cLEP step to its ladder. It holds only
/// the auctions that have just ended and the ladders that may go on.
class AuctionAssembler {
 public:
  using Offer = std::function<void(const WholeAuction&)>;

  AuctionAssembler(const DetectorContext& context, Offer offer)
      : context_(context), offer_(std::move(offer)) {}

  void on_outcome(const Outcome& outcome);

 private:
  /// An announced id need not be unique across instruments.
  using Key = std::pair<Instrument, std::string>;

  struct Trades {
    std::vector<ShownTrade> prints;
    std::vector<ShownTrade> fills;
  };

  /// When the last fill and print of an auction that ends then will have come out.
  Timestamp all_known(Timestamp end) const;
  Trades& trades_of(const Instrument& instrument, const std::string& auction_id, Timestamp time);
  AuctionStep complete_step(Auction auction);
  void add_step(AuctionStep step);
  /// Offers the ladder, unless it has grown beyond this many steps.
  void release(const Key& ladder, std::size_t steps);

  DetectorContext context_;
  Offer offer_;
  absl::flat_hash_map<Key, Trades> trades_;
  absl::flat_hash_map<Key, WholeAuction> ladders_;
};

}  // namespace tapewatch
