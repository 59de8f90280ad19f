#pragma once

#include "engine/reconcile/auction_linker.hpp"
#include "engine/reconcile/reports_by_trade_id.hpp"

namespace tapewatch::reconcile {

/// Keeps the fill reports while they wait, and matches them with the same order's model fills by quantity.
class FillMatcher {
 public:
  FillMatcher(Context& context, LinkedOrders& orders, const AuctionLinker& auctions)
      : context_(context), orders_(orders), auctions_(auctions) {}

  void add_report(const OrderRef& order, const Report& report, const Sighting& sighting);
  /// Adds up the reports of a complex order's legs, where they make whole fills of its strategy.
  void use_leg_reports(const OrderRef& order);

  void match_at_own_price(ModelFill& model);
  void match_at_own_price(ReportedFill& report);
  // The last attempt, nearest price first. A price that differs is a difference.
  void match_at_any_price(ModelFill& model);
  void match_at_any_price(ReportedFill& report);

  const ReportsByTradeId& trades() const { return trades_; }

  Timestamp next_deadline() const { return waiting_.next_deadline(); }
  std::optional<ReportedFillRef> pop_due_report(Timestamp now) { return waiting_.pop_due(now); }
  void forget_old(Timestamp now) { trades_.forget_old(now); }

 private:
  void enter(const ReportedFillRef& report);
  int likeness(const ModelFill& model, const ReportedFill& report) const;
  void match(ModelFill& model, ReportedFill& report);

  Context& context_;
  LinkedOrders& orders_;
  const AuctionLinker& auctions_;
  ReportsByTradeId trades_{context_};
  DelayQueue<ReportedFillRef> waiting_;
};

}  // namespace tapewatch::reconcile
