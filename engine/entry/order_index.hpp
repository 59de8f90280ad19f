#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include "engine/book/live_order.hpp"

namespace tapewatch::matching {

/// Owns the accepted orders and finds them by member and id. Ids are told apart by underlying too,
/// so that a shard treats them as a whole replay does.
///
/// A finished order is kept for `retention`, while the record may still correct it. After that
/// only its id remains, for the rest of the day, to detect a duplicate.
class OrderIndex {
 public:
  OrderIndex(const Timestamp& now, Duration retention) : now_(now), retention_(retention) {}

  /// The reference is good until the order has been finished for `retention`.
  LiveOrder& add(LiveOrder&& order);
  /// Lists a side of a maker's quote, which stays its matcher's, for open_orders().
  void list_quote(const std::string& member, const std::string& underlying, LiveOrder& quote);

  /// Asks for the memory that a search for this id will read.
  [[gnu::always_inline]] void expect(const std::string& member, const std::string& id) const {
    ids_.prefetch(absl::HashOf(member, id));
  }

  bool was_used(const Ticket& ticket) const;
  /// Open, or recently finished. Null otherwise.
  LiveOrder* find(const Ticket& ticket) const;
  /// The same in any underlying, by time. With no member, they are any member's.
  OrderList find(const std::string& member, const std::string& id) const;
  /// The member's open orders and quotes, by time: in one underlying or root, or if empty in all.
  OrderList open_orders(const std::string& member, const std::string& underlying) const;

 private:
  struct Portfolio;

  struct IdUse {
    const Portfolio* portfolio = nullptr;
    LiveOrder* order = nullptr;
    /// Another with the same hash: the same id in another underlying, all but always.
    IdUse* next = nullptr;
    std::string id;

    bool is(const std::string& member, const std::string& order_id) const {
      return id == order_id && portfolio->member == member;
    }
  };

  struct Portfolio {
    std::string member;
    std::string underlying;
    std::vector<std::pair<std::unique_ptr<LiveOrder>, IdUse*>> orders;
    std::size_t sweep_at = 0;
    OrderList quotes;
  };

  /// By underlying.
  using Portfolios = absl::node_hash_map<std::string, Portfolio>;

  Portfolio& portfolio_of(const std::string& member, const std::string& underlying);
  bool is_current(const LiveOrder* order) const;
  IdUse* first_use(const std::string& member, const std::string& id) const;
  IdUse* use_of(const Ticket& ticket) const;
  void sweep(Portfolio& portfolio);

  const Timestamp& now_;
  Duration retention_;
  absl::flat_hash_map<std::string, Portfolios> members_;
  /// By the hash of the member and id. Small entries keep more of the table in the cache.
  absl::flat_hash_map<std::size_t, IdUse*> ids_;
  std::deque<IdUse> uses_;
};

}  // namespace tapewatch::matching
