#pragma once

#include <map>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/record/auction_verdict.hpp"
#include "engine/record/recent_orders.hpp"
#include "engine/record/tape.hpp"

namespace tapewatch::record {

/// Pairs the model's auctions with the exchange's notices, rebuilds those that the model did not
/// start, and gathers each one's prints and fills.
class AuctionLinker {
 public:
  AuctionLinker(Context& context, Orders& orders, Absences& absences, Tape& tape)
      : context_(context), tape_(tape), verdict_(context, orders, absences) {}

  void on_accepted(const OrderRef& order, Timestamp time);
  void on_model_start(Auction&& auction);
  void on_model_end(Auction&& auction);
  void on_notice(const AuctionNotice& notice, const Sighting& sighting);
  void on_halt(const std::string& underlying, Timestamp time);

  /// Notes a settled fill in its auction, if it has one, and gives it that auction's final id.
  void attribute(Fill& fill);
  /// The announced id of an auction that the model has in hand, or else the id as given.
  std::string final_id(const std::string& model_id) const;

  Timestamp next_deadline() const;
  void advance_to(Timestamp now);

 private:
  using Auctions = std::vector<AuctionRef>;

  const Auctions& auctions_in(const Instrument& instrument) const;
  AuctionRef counterpart(const Instrument& instrument, const Auction& auction) const;
  AuctionRef add(const Instrument& instrument);
  void join_ladder(AuctionRecord& record, const Auction& account);
  void link_by_responses(AuctionRecord& record);
  AuctionRef auction_of(const Fill& fill) const;
  void presume_initiator(AuctionRecord& record);
  void schedule(const AuctionRef& record);
  Timestamp due_time(const AuctionRecord& record) const;
  void claim_prints(AuctionRecord& record);
  void conclude(const AuctionRef& record, Timestamp now);
  void remove(const AuctionRef& record);

  Context& context_;
  Tape& tape_;
  AuctionVerdict verdict_;
  RecentOrders candidates_{context_};
  /// From its start until its row is out, by canonical instrument and then oldest first.
  absl::flat_hash_map<Instrument, Auctions> live_;
  absl::flat_hash_map<std::string, AuctionRef> by_model_id_;
  /// Notices that wait for the model to start their auction.
  DelayLine<AuctionRef> unanswered_;
  /// An entry is stale unless it is at its auction's due_time().
  std::multimap<Timestamp, AuctionRef> schedule_;
};

}  // namespace tapewatch::record
