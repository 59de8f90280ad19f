#pragma once

#include <map>

#include "engine/book/allocation.hpp"
#include "engine/matcher/venue_day.hpp"

namespace tapewatch::matching {

/// What a mechanism decides about an auction that it starts. Prices are in the sign of the book.
struct AuctionTerms {
  Mechanism mechanism = Mechanism::complex;
  Price start_price;
  PriceRange national;
  Why why;
  TicketRef paired_contra;
  /// Absent: what is open of the initiating order.
  std::optional<Quantity> size;
  /// Absent: now. The record can show that it began a moment ago.
  std::optional<Timestamp> start;
};

/// An auction of any mechanism between its start and its end: its timer, and the account of it.
/// The orders in it are among the matcher's open orders.
class RunningAuction {
 public:
  /// Reports the start. A cLEP also moves its initiator one rung up its ladder.
  RunningAuction(VenueDay& day, LiveOrder& initiator, AuctionTerms terms, Timestamp series_close);

  const std::string& id() const { return account_.auction_id; }
  Mechanism mechanism() const { return account_.mechanism; }
  bool is_paired() const { return account_.paired_contra != nullptr; }
  Side side() const { return side_; }
  Price start_price() const { return start_price_; }
  Timestamp start() const { return account_.start; }
  Quantity size() const { return account_.size; }
  /// Whether interest with this sequence was there before the auction.
  bool precedes(Sequence sequence) const { return sequence < started_; }

  /// The end of its timer, or the close if that comes first.
  Timestamp due() const { return std::min(account_.start + account_.timer, account_.series_close); }
  EndReason due_reason() const;

  void note_response(const LiveOrder& order);
  void note_withdrawal(const LiveOrder& order);
  /// `grant` supplies `size` at `price` to `taker`.
  void note_fill(const LiveOrder& taker, const Claim& grant, Price price, Quantity size);

  /// The exchange announced this price. The account keeps the model's own.
  void adopt_start_price(Price price) { start_price_ = price; }
  /// The record shows that this much more, or less, was exposed from the start.
  void adopt_size_change(Quantity change) { account_.size += change; }

  /// Call once, before it trades. `national` is in the sign of the book.
  void stop(EndReason reason, const PriceRange& national);
  /// Reports the auction. Call once, after it has traded.
  void finish();

 private:
  Price own(Price price) const { return reversed_ ? -price : price; }

  VenueDay& day_;
  Side side_;
  Price start_price_;
  bool reversed_;
  Sequence started_;
  Auction account_;
  /// Positions in `account_.responses`.
  std::map<Sequence, std::size_t> responses_;
};

}  // namespace tapewatch::matching
