#pragma once

#include <string>

#include <absl/container/flat_hash_map.h>

#include "engine/reconcile/orders_by_public_terms.hpp"

namespace tapewatch::reconcile {

/// Compares the model's resting orders with the public order feed, MOR.
class BookOrderLinker {
 public:
  BookOrderLinker(Context& context, LinkedOrders& orders) : context_(context), orders_(orders) {}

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
  LinkedOrders& orders_;
  OrdersByPublicTerms posted_{context_};
  /// By the exchange's id, while the feed shows the order or the model holds it.
  absl::flat_hash_map<std::string, std::weak_ptr<LinkedOrder>> linked_;
  DelayQueue<Waiting> waiting_;
};

}  // namespace tapewatch::reconcile
