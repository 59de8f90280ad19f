#pragma once

#include <map>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/reconcile/auction_finisher.hpp"
#include "engine/reconcile/orders_by_public_terms.hpp"
#include "engine/reconcile/print_linker.hpp"

namespace tapewatch::reconcile {

/// Pairs the model's auctions with the exchange's notices, rebuilds those that the model did not
/// start, and gathers each one's prints and fills.
class AuctionLinker {
 public:
  AuctionLinker(Context& context, LinkedOrders& orders, AwaitedMessages& awaited, PrintLinker& print_linker)
      : context_(context), print_linker_(print_linker), finisher_(context, orders, awaited) {}

  void on_order(const OrderRef& order, Timestamp time);
  void on_model_start(Auction&& auction);
  void on_model_end(Auction&& auction);
  void on_notice(const AuctionNotice& notice, const Sighting& sighting);
  void on_halt(const std::string& underlying, Timestamp time);

  /// Notes the fill in its auction, if it has one, and passes it on to be linked with its prints.
  void on_concluded_fill(Fill&& fill);
  /// The announced id of an auction that the model has in hand, or else the id as given.
  std::string final_id(const std::string& model_id) const;

  /// Keeps the auction open for as long as a late report still counts.
  void await_late_reports(const std::string& model_id);
  bool is_clep(const std::string& model_id) const;
  /// See ResponseCheck.
  bool names_other_auction(const Ticket& response, const std::string& running_id) const;

  Timestamp next_deadline() const;
  void advance_to(Timestamp now);

 private:
  using Auctions = std::vector<AuctionRef>;

  const Auctions& auctions_in(const Instrument& instrument) const;
  AuctionRef counterpart(const Instrument& instrument, const Auction& auction) const;
  AuctionRef add(const Instrument& instrument);
  /// Gives the fill its auction's final id.
  void attribute(Fill& fill);
  void join_ladder(LinkedAuction& linked, const Auction& account);
  void adopt_announced_price(const LinkedAuction& linked);
  void link_by_responses(LinkedAuction& linked);
  AuctionRef auction_of(const Fill& fill) const;
  void presume_initiator(LinkedAuction& linked);
  void schedule(const AuctionRef& linked);
  Timestamp due_time(const LinkedAuction& linked) const;
  void claim_prints(LinkedAuction& linked);
  void conclude(const AuctionRef& linked, Timestamp now);
  void remove(const AuctionRef& linked);

  Context& context_;
  PrintLinker& print_linker_;
  AuctionFinisher finisher_;
  OrdersByPublicTerms candidates_{context_};
  /// From its start until its row is out, by canonical instrument and then oldest first.
  absl::flat_hash_map<Instrument, Auctions> live_;
  absl::flat_hash_map<std::string, AuctionRef> by_model_id_;
  /// Every notice of the day, by underlying and id.
  absl::flat_hash_set<std::pair<std::string, std::string>> announced_ids_;
  /// Notices that wait for the model to start their auction.
  DelayQueue<AuctionRef> unanswered_;
  /// An entry is stale unless it is at its auction's due_time().
  std::multimap<Timestamp, AuctionRef> schedule_;
};

}  // namespace tapewatch::reconcile
