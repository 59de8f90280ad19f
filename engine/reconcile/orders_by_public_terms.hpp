#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <tuple>

#include <absl/container/flat_hash_map.h>

#include "engine/reconcile/linked_orders.hpp"
#include "engine/reconcile/short_queue.hpp"

namespace tapewatch::reconcile {

/// What a public message shows of an order, in the sign of its own instrument.
struct PublicTerms {
  const Instrument& instrument;
  Side side = Side::buy;
  Quantity size = 0;
  /// Part of the match only for a simple order, since a complex one is shown at its collar.
  std::optional<Price> price;
};

/// The orders of the last two windows, for a public message that gives terms and no order id. They
/// are indexed only when something is looked up, which on many days is never.
class OrdersByPublicTerms {
 public:
  explicit OrdersByPublicTerms(const Context& context) : context_(context) {}

  void add(const OrderRef& order, Timestamp time);
  /// The oldest with these terms and within a link of `time` that `fits`. Each is taken only once.
  OrderRef take(const PublicTerms& terms, Timestamp time,
                const std::function<bool(const LinkedOrder&)>& fits);

 private:
  using Key = std::tuple<Instrument, Side, Quantity, Price>;
  struct Entry {
    Timestamp time;
    OrderRef order;
    TicketRef ticket;
  };

  static Key key_of(const PublicTerms& terms);
  static Key key_of(const Entry& entry);
  void forget_before(Timestamp time);

  const Context& context_;
  std::deque<Entry> entries_;
  /// How many of the oldest entries have been indexed.
  std::size_t indexed_ = 0;
  absl::flat_hash_map<Key, ShortQueue<const Entry*>> untaken_;
};

}  // namespace tapewatch::reconcile
