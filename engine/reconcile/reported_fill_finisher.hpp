#pragma once

#include "engine/reconcile/model_fill_finisher.hpp"

namespace tapewatch::reconcile {

/// Turns a fill report into observed fills, one for each contra side, once the model and the other side's
/// report have had time to match it. The size that the model lacks is a difference.
class ReportedFillFinisher {
 public:
  ReportedFillFinisher(Context& context, LinkedOrders& orders, AuctionLinker& auctions, FillMatcher& matcher,
                       ModelFillFinisher& model_finisher)
      : context_(context),
        orders_(orders),
        auctions_(auctions),
        matcher_(matcher),
        model_finisher_(model_finisher) {}

  void finish(const ReportedFillRef& report, Timestamp now);

 private:
  void finish_leg(const ReportedFillRef& leg);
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
  ModelFillFinisher& model_finisher_;
};

}  // namespace tapewatch::reconcile
