#pragma once

#include <string>

#include <absl/container/flat_hash_map.h>

#include "engine/record/recent_orders.hpp"

namespace tapewatch::record {

/// Holds the model's resting orders against the public order feed, MOR.
class BookOrderLinker {
 public:
  BookOrderLinker(Context& context, Orders& orders) : context_(context), orders_(orders) {}

  void on_posted(const OrderRef& order, Timestamp time);
  void on_shown(const BookOrder& shown, const Sighting& sighting);
  /// The order may be shown again, so this alone corrects nothing.
  void on_closed(const BookOrderClosed& closed, const Sighting& sighting);

  Timestamp next_deadline() const { return waiting_.next_deadline(); }
  void advance_to(Timestamp now);

 private:
  struct Waiting {
    BookOrder shown;
    Sighting sighting;
    bool is_closed = false;
  };

  OrderRef link(const BookOrder& shown, const Sighting& sighting);
  void compare_size(const OrderRef& order, const Waiting& waiting, Timestamp now);

  Context& context_;
  Orders& orders_;
  RecentOrders posted_{context_};
  /// By the exchange's id, while the feed shows the order or the model holds it.
  absl::flat_hash_map<std::string, std::weak_ptr<OrderRecord>> linked_;
  DelayLine<Waiting> waiting_;
};

}  // namespace tapewatch::record
