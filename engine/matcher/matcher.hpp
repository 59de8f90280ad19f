#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/auctions/running_auction.hpp"
#include "engine/matcher/open_orders.hpp"
#include "engine/protections/increment.hpp"

namespace tapewatch::matching {

struct Hours {
  Timestamp open;
  Timestamp close;
  /// By a status, or by a quote that shows a halt or a rotation.
  bool halted = false;

  bool trading_at(Timestamp time) const { return !halted && open <= time && time < close; }
};

/// Where one instrument trades. This base holds what a series and a strategy have in common: the
/// session, the one auction at a time, and the order in which waiting orders are worked.
///
/// A matcher reads the market only in refresh(), which must come before each of the requests.
class Matcher {
 public:
  Matcher(VenueDay& day, MatcherRank rank) : day_(day), open_orders_(day), rank_(rank) {}
  virtual ~Matcher() = default;
  Matcher(const Matcher&) = delete;
  Matcher& operator=(const Matcher&) = delete;

  MatcherRank rank() const { return rank_; }
  const OpenOrders& open_orders() const { return open_orders_; }
  bool in_auction() const { return auction_ != nullptr; }
  virtual const std::string& underlying() const = 0;
  virtual Hours hours() const = 0;
  virtual void refresh() = 0;
  /// The NBBO or cNBBO.
  virtual PriceRange national() const = 0;
  /// The least by which two orders' prices can differ.
  virtual Price price_step() const { return net_price_increment; }

  // Requests. An order comes with its side and limit in the terms of the book.

  virtual std::optional<Ruling> refusal(const LiveOrder& order) const = 0;
  virtual std::optional<Ruling> refusal(const LiveOrder& agency, const LiveOrder& contra) const = 0;
  void enter(LiveOrder& order);
  /// `contras` is the contra order, or its parts with the largest first.
  void enter(LiveOrder& agency, const OrderList& contras);
  void withdraw(LiveOrder& order, Ruling ruling);
  /// Gives a withdrawn order's place to `successor`, which is a copy of it as it rested.
  virtual void succeed(LiveOrder& successor);
  /// Sets what is open to what the record says.
  void correct(LiveOrder& order, Quantity open);
  /// The exchange announced the cLEP that this order started at `price`, in the sign of the book.
  virtual void adopt_clep_price(LiveOrder& /*order*/, Price /*price*/) {}

  // What happens to a matcher without a request. These refresh by themselves.

  /// Asks for evaluate() before the current event is done.
  void wake();
  void evaluate();
  void on_auction_timer();
  /// The open, the close, a halt, its end, or new terms for a series.
  void on_session_change();

 protected:
  /// Takes a new order as far as it can go now.
  virtual void route(LiveOrder& order) = 0;
  virtual void route(LiveOrder& agency, const OrderList& contras) = 0;
  /// Brings the open orders in line with the market, after anything has changed.
  virtual void catch_up() = 0;
  /// The same when it is the market that changed.
  virtual void reevaluate() { catch_up(); }
  /// Executes an auction whose time is up.
  virtual void execute(RunningAuction& auction) = 0;
  /// Deals with the orders that the auction leaves, other than responses and the paired orders.
  virtual void release(Mechanism /*mechanism*/, Side /*side*/, Price /*start_price*/) {}

  /// Where the order would rest if it traded no more. Absent if nothing gives it a price.
  virtual Bound resting_price(const LiveOrder& order) const = 0;
  /// Trades what it can, and then rests or ends it.
  virtual void work(LiveOrder& order) = 0;
  /// The order is known to rest at `price`, so the anonymous liquidity that it meets there is not real.
  virtual void make_room_for(LiveOrder& order, Price price) = 0;
  /// The record leaves `open` of an order that the model had filled. Returns whether it goes on up its cLEP.
  virtual bool resume_clep(LiveOrder& /*order*/, Quantity /*open*/) { return false; }

  /// Reprices `movers`, and works them and whatever then crosses, in order of priority.
  void rework(OrderList movers);

  bool is_open() const { return hours().trading_at(day_.now); }
  void await_open_or_close();
  void start_auction(LiveOrder& initiator, AuctionTerms terms);
  /// Enters again the responses that found no auction, now that one is known to have been running.
  void readmit_responses();
  void hold_for_auction(LiveOrder& order) { open_orders_.set_standing(order, Standing::in_auction); }
  void cross(LiveOrder& agency, const OrderList& contras, const Why& why);

  VenueDay& day_;
  OpenOrders open_orders_;
  std::unique_ptr<RunningAuction> auction_;

 private:
  /// Why a response cannot join the running auction, if it cannot.
  std::optional<Ruling> response_refusal(const LiveOrder& response) const;
  void turn_away(LiveOrder& response, Ruling ruling);
  void end_auction(EndReason reason);
  void expire_day_orders();

  MatcherRank rank_;
  Timestamp awaited_;
  /// Responses that found no auction, and when, for as long as the record could show one.
  std::vector<std::pair<Timestamp, LiveOrder*>> turned_away_;
};

}  // namespace tapewatch::matching
