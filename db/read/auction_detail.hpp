#pragma once

#include "db/read/stored_alert.hpp"
#include "db/read/stored_auction.hpp"

// Empty text is an absent field: an order with no id is a maker's quote, and one with no member is
// anonymous. Responses and allocations are in the auction's side and sign.

namespace tapewatch {

struct StoredResponse {
  Timestamp time;
  std::string order_id;
  std::string member;
  Side side = Side::buy;
  std::optional<Price> price;
  Quantity size = 0;
  std::optional<Timestamp> withdrawn;
  StoredSource source;
  RowId ticket = 0;
};

struct StoredAllocation {
  std::string order_id;
  std::string member;
  std::string tier;
  Price price;
  Quantity size = 0;
  Basis basis = Basis::modelled;
  /// The rows of the supplier's order and of the one that it supplied. Zero if that is not known.
  RowId ticket = 0;
  RowId receiver = 0;
  std::string receiver_order_id;
  std::string receiver_member;
};

struct StoredCollar {
  Timestamp time;
  CollarKind kind = CollarKind::mpc;
  Price price;
  Price reference_price;
  std::string rule;
  std::string detail;
};

struct StoredDifference {
  Timestamp time;
  DifferenceKind kind = DifferenceKind::price;
  std::string order_id;
  std::string member;
  std::string expected;
  std::string observed;
  StoredSource source;
  std::string race;
};

/// A notice or print of the auction, on one feed.
struct StoredSighting {
  Timestamp time;
  /// "notice" or "print".
  std::string role;
  Feed feed = Feed::events;
  StoredSource source;
};

struct AuctionDetail {
  StoredAuction auction;
  std::vector<StoredResponse> responses;
  /// The model's and the record's, each in the order of priority.
  std::vector<StoredAllocation> allocations;
  std::vector<StoredAuction> ladder;
  /// Of the auctioned order.
  std::vector<StoredCollar> collars;
  std::vector<StoredDifference> differences;
  std::vector<StoredSighting> sightings;
  /// Those that name any step of its ladder.
  std::vector<StoredAlert> alerts;
};

AuctionDetail auction_detail(const Database& db, const StoredAuction& auction);

std::vector<StoredResponse> responses_to(const Database& db, const StoredAuction& auction);
std::vector<StoredAllocation> allocations_of(const Database& db, const StoredAuction& auction);

}  // namespace tapewatch
