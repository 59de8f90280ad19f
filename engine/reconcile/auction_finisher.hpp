#pragma once

#include "engine/reconcile/linked_auction.hpp"
#include "engine/reconcile/linked_orders.hpp"

namespace tapewatch::reconcile {

/// Gives an auction its one row, and its differences, once the record has had its time to speak.
class AuctionFinisher {
 public:
  AuctionFinisher(Context& context, LinkedOrders& orders, AwaitedMessages& awaited)
      : context_(context), orders_(orders), awaited_(awaited) {}

  void finish(LinkedAuction& linked, Timestamp now);

 private:
  void compare_start(LinkedAuction& linked, const Auction& auction);
  void add_trades(const LinkedAuction& linked, Auction& auction, Timestamp now);
  void compare_printed(const LinkedAuction& linked, const Auction& auction, Timestamp now);
  void emit_what_if(const LinkedAuction& linked, Auction&& merged);

  Context& context_;
  LinkedOrders& orders_;
  AwaitedMessages& awaited_;
};

}  // namespace tapewatch::reconcile
