#pragma once

#include "samples/simulator/script/stage.hpp"

// The moves that scenes with auctions share.

namespace tapewatch::sim {

struct Responder {
  std::string member;
  /// Of the auctioned size.
  Quantity percent = 100;
  /// In a PRIME or cPRIME: whether it only equals the stop price, and so shares with the contra order.
  bool at_stop_price = false;
};

struct AuctionPlan {
  /// A Complex Auction, a PRIME or a cPRIME.
  Mechanism mechanism = Mechanism::complex;
  std::string initiator;
  /// In a PRIME or cPRIME they usually better the stop price, and so leave the contra order only the rest.
  std::vector<Responder> responders;
};

Mechanism any_mechanism(Random& random);
Duration timer_of(const Stage& stage, Mechanism mechanism);
/// A multiple of ten, so that percentages come out whole.
Quantity auction_size(Random& random);

/// Starts a Complex Auction for this size inside the usual market, as the scene's main act.
Order start_complex_auction(const Scene& scene, const std::string& initiator, Quantity size);
/// Starts a PRIME or cPRIME for a customer's order, with its member as the contra side.
Order start_paired_auction(const Scene& scene, Order agency);

/// Starts an auction inside the usual market, as the scene's main act. Returns the auctioned order.
Order play_auction(const Scene& scene, const AuctionPlan& plan);

/// Responds at this price, if an auction is running `offset` after the main act.
void respond(const Scene& scene, Duration offset, const Order& auctioned, const Responder& responder,
             Price price);
/// How long a response takes, in an auction with this timer that starts with the main act.
Duration response_time(const Scene& scene, Duration timer);

/// Moves the makers back now, so that the spread can trade or be auctioned at `price`, which lies
/// beyond the cNBBO.
void make_room_for(const Scene& scene, Price price);

}  // namespace tapewatch::sim
