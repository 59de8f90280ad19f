#pragma once

#include "engine/reconcile/model_fill_verdict.hpp"

namespace tapewatch::reconcile {

/// Turns a fill report into observed fills, one for each contra side, once the model and the other side's
/// report have had time to match it. The size that the model lacks is a difference.
class ReportedFillVerdict {
 public:
  ReportedFillVerdict(Context& context, LinkedOrders& orders, AuctionLinker& auctions, FillMatcher& matcher,
                      const ModelFillVerdict& model_verdict)
      : context_(context),
        orders_(orders),
        auctions_(auctions),
        matcher_(matcher),
        model_verdict_(model_verdict) {}

  void give(const ReportedFillRef& report, Timestamp now);

 private:
  void give_for_leg(const ReportedFillRef& leg);
  Quantity match_overdue(ReportedFill& report, Timestamp now);
  void restore(const OverdueFill& overdue, ReportedFill& report, Quantity size, Timestamp now);
  void report_excess(ReportedFill& report, Timestamp now);
  const TicketRef& ticket_of(const ReportedFill& report);
  Fill observed_fill(const ReportedFill& report);
  void pass_on(const ReportedFill& report, Quantity size);

  Context& context_;
  LinkedOrders& orders_;
  AuctionLinker& auctions_;
  FillMatcher& matcher_;
  const ModelFillVerdict& model_verdict_;
};

}  // namespace tapewatch::reconcile
