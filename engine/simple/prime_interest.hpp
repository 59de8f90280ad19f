#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/auctions/running_auction.hpp"
#include "engine/simple/maker_quotes.hpp"
#include "engine/simple/series_book.hpp"

namespace tapewatch::matching {

bool has_priority_quote(const SeriesBook& book, const MakerQuotes& quotes, const std::string& member);

/// Who may trade with a simple PRIME's agency order, and in which tier. Made as the order arrives,
/// before any sweep, since two of the rules look back to that moment.
class PrimeInterest {
 public:
  PrimeInterest(const SeriesBook& book, const MakerQuotes& quotes, const LiveOrder& agency);

  void note_swept(const LiveOrder& order);

  /// Responses, resting interest and anonymous liquidity, as the auction ends.
  std::vector<Claim> claims(const RunningAuction& auction, const OpenOrders& open_orders) const;

 private:
  struct MakerAtStart {
    bool had_priority = false;
    bool was_at_start_price = false;
    bool was_swept = false;
  };

  Tier tier_of(const LiveOrder& order) const;
  Price best_allowed(const RunningAuction& auction) const;
  void promote_unchanged(const RunningAuction& auction, std::vector<Claim>& claims) const;

  const SeriesBook& book_;
  const MakerQuotes& quotes_;
  /// The home venue's displayed price opposite the agency order.
  std::optional<Price> first_best_;
  /// Only for an ISO PRIME.
  std::optional<std::map<std::string, MakerAtStart>> iso_makers_;
};

}  // namespace tapewatch::matching
