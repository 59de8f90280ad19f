#pragma once

#include "engine/entry/desks.hpp"
#include "engine/entry/order_index.hpp"

namespace tapewatch::matching {

/// New orders, crosses and quotes: each becomes a ticket, is checked, and goes to its desk or is refused.
class OrderEntry {
 public:
  OrderEntry(TradingDay& day, Desks& desks, OrderIndex& index) : day_(day), desks_(desks), index_(index) {}

  void take(const Order& order, const Event& event);
  void take(const Cross& cross, const Event& event);
  void take(const MakerQuote& quote, const Event& event);

  /// Gives the order its place in time and reports it as accepted. The caller enters it.
  LiveOrder& accept(LiveOrder order);
  LiveOrder& accept(LiveOrder order, Ruling ruling);
  void reject(const TicketRef& ticket, Ruling ruling);

 private:
  using Destination = std::variant<Listing, Ruling>;

  std::shared_ptr<Ticket> ticket_for(Order order, TicketRole role, const Event& event,
                                     const Destination& destination);

  TradingDay& day_;
  Desks& desks_;
  OrderIndex& index_;
};

}  // namespace tapewatch::matching
