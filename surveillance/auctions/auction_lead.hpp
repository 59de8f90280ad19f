#pragma once

#include "surveillance/auctions/whole_auction.hpp"
#include "surveillance/detector.hpp"

// What the detectors of single auctions share.

namespace tapewatch {

inline constexpr std::string_view truncated_cross_name = "close_truncated_cross";

/// Whether it traded by the model's account, and no print or report shows that.
bool is_only_modelled(const AuctionStep& step);

/// What an auction's account rests on, from its start to its end.
Exposure auction_exposure(const MarketState& market, const WholeAuction& whole);

/// Why its initiator may not have timed it to the close. Empty if nothing suggests that.
std::string timing_doubt(const MarketState& market, const WholeAuction& whole);

/// "BD1's Complex Auction to buy 20 B 1 XYZ... / S 1 XYZ...", or "An unnamed member's ...".
std::string auction_phrase(const Auction& auction);

/// A lead about one step of an auction, which lacks its detector, summary and weight.
Lead auction_lead(const DetectorContext& context, const WholeAuction& whole, const AuctionStep& step);

}  // namespace tapewatch
