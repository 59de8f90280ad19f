#pragma once

#include "engine/record/auction_record.hpp"
#include "engine/record/orders.hpp"

namespace tapewatch::record {

/// Gives an auction its one row, and its differences, once the record has had its time to speak.
class AuctionVerdict {
 public:
  AuctionVerdict(Context& context, Orders& orders, Absences& absences)
      : context_(context), orders_(orders), absences_(absences) {}

  void give(AuctionRecord& record, Timestamp now);

 private:
  void compare_start(AuctionRecord& record, const Auction& auction);
  void add_trades(const AuctionRecord& record, Auction& auction, Timestamp now);
  void compare_printed(const AuctionRecord& record, const Auction& auction, Timestamp now);
  void emit_what_if(const AuctionRecord& record, Auction&& merged);

  Context& context_;
  Orders& orders_;
  Absences& absences_;
};

}  // namespace tapewatch::record
