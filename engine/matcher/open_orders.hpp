#pragma once

#include <array>
#include <initializer_list>

#include <absl/container/btree_map.h>

#include "engine/book/order_book.hpp"
#include "engine/matcher/venue_day.hpp"

namespace tapewatch::matching {

/// One instrument's open orders, on the book or off it. Every change to them goes through here, so
/// that the book, the standings and the outcomes cannot disagree.
class OpenOrders {
 public:
  explicit OpenOrders(VenueDay& day) : day_(day) {}

  const OrderBook& book() const { return book_; }
  bool empty() const;
  bool has(Standing standing) const { return !by_standing_[index(standing)].empty(); }
  /// By standing, and then by time. Those with no standing are found through the book instead.
  OrderList with(std::initializer_list<Standing> standings) const;
  /// By time.
  OrderList all() const;

  void set_standing(LiveOrder& order, Standing standing);
  /// Moves the order on, along or off the book, and reports nothing.
  void move(LiveOrder& order, std::optional<Price> price, Display display = Display::shown);
  /// The same, reported if the price is not the one last reported.
  void post(LiveOrder& order, Price price, Why why, Display display = Display::shown);
  /// Shows a quote that is off the book at its own price.
  void rest_quote(QuoteSide& quote);
  /// At zero the order is done.
  void resize(LiveOrder& order, Quantity open);

  /// Either may be null, for anonymous liquidity.
  void trade(LiveOrder* taker, LiveOrder* maker, const Match& match);
  /// One side of an execution whose contra is on another book.
  void fill(LiveOrder& order, Liquidity liquidity, TicketRef contra, const Match& match);

  void cancel(LiveOrder& order, Ruling ruling) { end(OrderEventKind::cancelled, order, std::move(ruling)); }
  void expire(LiveOrder& order, Ruling ruling) { end(OrderEventKind::expired, order, std::move(ruling)); }

 private:
  static constexpr std::size_t index(Standing standing) { return static_cast<std::size_t>(standing); }

  void end(OrderEventKind kind, LiveOrder& order, Ruling ruling);

  VenueDay& day_;
  OrderBook book_;
  std::array<absl::btree_map<Sequence, LiveOrder*>, static_cast<std::size_t>(Standing::in_auction) + 1>
      by_standing_;
};

/// Sorts by time, and drops repeats.
void sort_by_time(OrderList& orders);

}  // namespace tapewatch::matching
