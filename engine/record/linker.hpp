#pragma once

#include "engine/record/auction_linker.hpp"
#include "engine/record/book_order_linker.hpp"
#include "engine/record/fill_linker.hpp"
#include "engine/record/order_linker.hpp"
#include "engine/record/tape.hpp"
#include "engine/record/trade_changes.hpp"

namespace tapewatch::record {

/// Holds a model's outcomes against the record. It takes both in order of time, and hands each to the
/// part that links it. Fills go from the FillLinker by way of their auction to the Tape.
class Linker {
 public:
  /// The model may not call back while it is being corrected.
  Linker(MarketState& market, RecordUse use, Model& model, OutcomeSink& sink);

  void on_model_outcome(Outcome&& outcome);
  /// Takes the record's events and halts, and ignores others.
  void on_event(const Event& event);
  bool knows_order(const std::string& member, const std::string& id) const {
    return orders_.knows(member, id);
  }

  Timestamp next_deadline() const;
  void advance_to(Timestamp time);

  /// The record is silent from this time on because the input has ended.
  void end_input(Timestamp last_event) { context_.input_end = last_event; }
  void finish();

 private:
  void on_order_event(const OrderEvent& event);
  void on_collar(const Collar& collar);
  void on_report(const Report& report, const Sighting& sighting);

  Context context_;
  Absences absences_{context_};
  Orders orders_{context_};
  OrderLinker answers_{context_, orders_, absences_};
  BookOrderLinker book_{context_, orders_};
  TradeChanges changes_{context_, orders_};
  Tape tape_{context_, changes_};
  AuctionLinker auctions_{context_, orders_, absences_, tape_};
  FillLinker fills_{context_, orders_, absences_, auctions_, tape_};
};

}  // namespace tapewatch::record
