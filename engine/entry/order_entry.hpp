#pragma once

#include "engine/entry/desks.hpp"
#include "engine/entry/order_index.hpp"

namespace tapewatch::matching {

/// Members' requests: each becomes a ticket, is checked, and goes to its desk or is refused.
class OrderEntry {
 public:
  OrderEntry(TradingDay& day, Desks& desks, OrderIndex& index) : day_(day), desks_(desks), index_(index) {}

  void take(const Order& order, const Event& event);
  void take(const Cross& cross, const Event& event);
  void take(const MakerQuote& quote, const Event& event);
  void take(const Cancel& cancel, const Event& event);
  void take(const Replace& replace, const Event& event);
  void take(const MassCancel& cancel, const Event& event);

  /// Gives the order its place in time and reports it as accepted. The caller enters it.
  LiveOrder& accept(LiveOrder order, Ruling ruling);

 private:
  using Destination = std::variant<Listing, Ruling>;

  std::shared_ptr<Ticket> ticket_for(Order order, TicketRole role, const Event& event,
                                     const Destination& destination);
  LiveOrder& accept(LiveOrder order);
  void reject(const TicketRef& ticket, Ruling ruling);
  /// The open orders that a cancel or replace may change. It reports why if there are none.
  OrderList targets(const std::string& member, const std::string& id, const Event& event);
  void replace_order(LiveOrder& old, const Replace& replace, const Event& event);

  TradingDay& day_;
  Desks& desks_;
  OrderIndex& index_;
};

}  // namespace tapewatch::matching
