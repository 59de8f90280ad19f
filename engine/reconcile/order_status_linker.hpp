#pragma once

#include "engine/reconcile/linked_orders.hpp"

namespace tapewatch::reconcile {

/// Compares the model's acceptances, rejects and cancels with the exchange's.
class OrderStatusLinker {
 public:
  OrderStatusLinker(Context& context, LinkedOrders& orders, AwaitedMessages& awaited)
      : context_(context), orders_(orders), awaited_(awaited) {}

  /// Returns the order, or null if the event concerns a quote or a request.
  OrderRef on_order_event(const OrderEvent& event);
  /// Takes any report but a trade's cancel or correction: a fill shows that its order was accepted.
  void on_report(const OrderRef& order, const Report& report, const Sighting& sighting);

  Timestamp next_deadline() const { return std::min(reports_.next_deadline(), rejects_.next_deadline()); }
  void advance_to(Timestamp now);

 private:
  struct WaitingReport {
    OrderRef order;
    Report report;
    Sighting sighting;
  };

  void enter(const OrderRef& order, const OrderEvent& event);
  void compare_answers(LinkedOrder& order);
  void conclude(const WaitingReport& waiting, Timestamp now);
  void conclude_reject(LinkedOrder& order, Timestamp time);
  void keep_unlinked(std::string_view reason, const WaitingReport& waiting);

  Context& context_;
  LinkedOrders& orders_;
  AwaitedMessages& awaited_;
  /// Reports that wait for their order, or for the model to cancel it too.
  DelayQueue<WaitingReport> reports_;
  /// The model's rejects, which wait for their reports.
  DelayQueue<OrderRef> rejects_;
};

}  // namespace tapewatch::reconcile
