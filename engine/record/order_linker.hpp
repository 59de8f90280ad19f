#pragma once

#include "engine/record/orders.hpp"

namespace tapewatch::record {

/// Holds the model's acceptances, rejects and cancels against the exchange's.
class OrderLinker {
 public:
  OrderLinker(Context& context, Orders& orders, Absences& absences)
      : context_(context), orders_(orders), absences_(absences) {}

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
  void compare_answers(OrderRecord& order);
  void settle(const WaitingReport& waiting, Timestamp now);
  void settle_reject(OrderRecord& order, Timestamp time);
  void keep_unlinked(std::string_view reason, const WaitingReport& waiting);

  Context& context_;
  Orders& orders_;
  Absences& absences_;
  /// Reports that wait for their order, or for the model to cancel it too.
  DelayLine<WaitingReport> reports_;
  /// The model's rejects, which wait for their reports.
  DelayLine<OrderRef> rejects_;
};

}  // namespace tapewatch::record
