#pragma once

#include "engine/entry/order_entry.hpp"

namespace tapewatch::matching {

/// Brings the model's orders back in line with the record. See Exchange.
class Corrections {
 public:
  Corrections(Matchers& matchers, OrderIndex& index, OrderEntry& entry)
      : matchers_(matchers), index_(index), entry_(entry) {}

  void adopt_fill(const Ticket& ticket, Quantity size);
  void undo_fill(const Ticket& ticket, Quantity size);
  void adopt_clep_price(const Ticket& ticket, Price price);
  void adopt_removal(const Ticket& ticket);
  void adopt_acceptance(const TicketRef& ticket);

 private:
  /// With its matcher refreshed. Null if the model no longer holds it.
  LiveOrder* find(const Ticket& ticket);

  Matchers& matchers_;
  OrderIndex& index_;
  OrderEntry& entry_;
};

}  // namespace tapewatch::matching
