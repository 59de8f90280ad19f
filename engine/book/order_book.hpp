#pragma once

#include <map>
#include <optional>

#include <absl/container/btree_map.h>

#include "engine/book/allocation.hpp"
#include "engine/book/resting_quotes.hpp"

namespace tapewatch::matching {

/// The known orders and quotes of one instrument, by price and priority. It applies no rule.
class OrderBook {
 public:
  /// Files the order under its `book_price`, `tier`, `open` and `display`, none of which may
  /// change until it is removed, except through resize().
  void add(LiveOrder& order) {
    order.is_quote() ? quotes_[order.side].add(as_quote(order)) : add_to_level(order);
  }
  void remove(LiveOrder& order) {
    order.is_quote() ? quotes_[order.side].remove(as_quote(order)) : remove_from_level(order);
  }
  void resize(LiveOrder& order, Quantity open);

  /// Whether anything on that side would trade at `price`.
  bool reaches(Side side, Price price) const;
  /// Whether the best bid reaches the best offer.
  bool is_crossed() const;
  bool empty() const { return !has_orders() && quotes_.bid.empty() && quotes_.ask.empty(); }
  /// Whether it holds anything but makers' quotes.
  bool has_orders() const { return !levels_.bid.empty() || !levels_.ask.empty(); }
  const RestingQuotes& quotes(Side side) const { return quotes_[side]; }

  std::optional<Price> best_price(Side side) const;
  std::optional<Level> best(Side side) const;
  std::optional<Level> best_displayed(Side side) const;
  Level displayed_at(Side side, Price price) const;

  // These two are for a book without quotes, such as a strategy's.

  std::optional<Price> next_worse_price(Side side, Price price) const;
  /// The order that is first in priority at the best price, or null.
  LiveOrder* first(Side side) const;

  /// The claims at one price on an execution of `quantity`. However deep the level is, only the
  /// makers' quotes and the orders that can get something are listed.
  Claims claims_at(Side side, Price price, Quantity quantity) const;

  /// The orders that would trade with a contra order limited to `contra_limit`, best first.
  OrderList reaching(Side side, Bound contra_limit) const;
  bool has_customer_reaching(Side side, Price price) const;

 private:
  /// Within a pro-rata tier the largest order is first, which is how odd contracts are given out.
  struct Rank {
    Tier tier = Tier::professional;
    Quantity negated_size = 0;
    Sequence sequence = 0;

    auto operator<=>(const Rank&) const = default;
  };

  struct PriceLevel {
    /// A level can be very deep, and a B-tree misses the cache far less often.
    absl::btree_map<Rank, LiveOrder*> orders;
    ByTier<Quantity> sizes;
    Level all;
    Level displayed;

    void count(const LiveOrder& order, Quantity change);
  };

  static Rank rank_of(const LiveOrder& order);
  void add_to_level(LiveOrder& order);
  void remove_from_level(LiveOrder& order);

  BySide<RestingQuotes> quotes_{RestingQuotes(Side::buy), RestingQuotes(Side::sell)};
  /// All but the quotes.
  BySide<std::map<Price, PriceLevel>> levels_;
};

}  // namespace tapewatch::matching
