#pragma once

#include "engine/reconcile/auction_linker.hpp"
#include "engine/reconcile/book_order_linker.hpp"
#include "engine/reconcile/fill_linker.hpp"
#include "engine/reconcile/order_status_linker.hpp"
#include "engine/reconcile/print_linker.hpp"
#include "engine/reconcile/trade_amendments.hpp"

namespace tapewatch::reconcile {

/// Compares a model's outcomes with the record. It takes both in order of time, and hands each to the
/// part that links it. Fills go from the FillLinker by way of the AuctionLinker to the PrintLinker.
class Reconciler {
 public:
  /// The model may not call back while it is being corrected.
  Reconciler(MarketState& market, ReconcileMode mode, Model& model, OutcomeSink& sink);

  void on_model_outcome(Outcome&& outcome);
  /// Asks for memory that the model's outcomes of the event will need. It changes nothing.
  void expect(const Event& event) const;
  /// Takes the record's events and halts, and ignores others.
  void on_event(const Event& event);
  bool knows_order(const std::string& member, const std::string& id) const {
    return orders_.knows(member, id);
  }

  /// See ResponseCheck.
  bool names_other_auction(const Ticket& response, const std::string& running_id) const {
    return context_.adopts() && auctions_.names_other_auction(response, running_id);
  }

  Timestamp next_deadline() const;
  void advance_to(Timestamp time);
  /// All that advance_to() has to do before the next deadline.
  void forget_finished(Timestamp time) { orders_.forget_finished(time); }

  /// The record is silent from this time on because the input has ended.
  void end_input(Timestamp last_event) { context_.input_end = last_event; }
  void finish();

 private:
  void pass_on(OrderEvent& event);
  void on_order_event(const OrderEvent& event);
  void on_collar(const Collar& collar);
  void on_report(const Report& report, const Sighting& sighting);
  void on_fill_elsewhere(const Report& report, const Sighting& sighting);

  Context context_;
  AwaitedMessages awaited_{context_};
  LinkedOrders orders_{context_};
  OrderStatusLinker answers_{context_, orders_, awaited_};
  BookOrderLinker book_{context_, orders_};
  TradeAmendments changes_{context_, orders_};
  PrintLinker print_linker_{context_, changes_};
  AuctionLinker auctions_{context_, orders_, awaited_, print_linker_};
  FillLinker fills_{context_, orders_, awaited_, auctions_};
};

}  // namespace tapewatch::reconcile
