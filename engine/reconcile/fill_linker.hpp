#pragma once

#include "engine/reconcile/reported_fill_finisher.hpp"

namespace tapewatch::reconcile {

/// Compares the model's fills with the exchange's fill reports, so that each execution comes out once.
///
/// 1. A fill of the model and a report each wait one link, since either may come first.
/// 2. When its time is up, each is matched with the order's other waiting items by quantity: first at its own
///    price, then at any (FillMatcher).
/// 3. What is left of a model fill is refuted if the member's reports are captured: it goes back on the book,
///    and is a difference. Otherwise it comes out as modelled (ModelFillFinisher).
/// 4. A report comes out as observed. What is left of it is first tried against fills that step 3 concluded
///    within the last second. The rest is a difference, and is taken off the order (ReportedFillFinisher).
/// 5. Each fill that comes out goes to its auction, if it has one, and then to be linked with its prints.
class FillLinker {
 public:
  FillLinker(Context& context, LinkedOrders& orders, AwaitedMessages& awaited, AuctionLinker& auctions)
      : context_(context),
        orders_(orders),
        matcher_(context, orders, auctions),
        model_finisher_(context, orders, awaited, auctions, matcher_),
        reported_finisher_(context, orders, auctions, matcher_, model_finisher_) {}

  void on_model_fill(Fill&& fill);
  void on_report(const OrderRef& order, const Report& report, const Sighting& sighting) {
    matcher_.add_report(order, report, sighting);
  }

  Timestamp next_deadline() const { return std::min(modelled_.next_deadline(), matcher_.next_deadline()); }
  void advance_to(Timestamp now);

 private:
  void join_execution(const ModelFillRef& model);

  Context& context_;
  LinkedOrders& orders_;
  FillMatcher matcher_;
  ModelFillFinisher model_finisher_;
  ReportedFillFinisher reported_finisher_;
  DelayQueue<ModelFillRef> modelled_;
  /// Empty between calls, and kept for its memory.
  std::vector<ModelFillRef> due_;
  std::weak_ptr<ModelFill> latest_;
  std::weak_ptr<ModelFill> latest_complex_;
};

}  // namespace tapewatch::reconcile
