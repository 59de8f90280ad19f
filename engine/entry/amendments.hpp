#pragma once

#include "engine/entry/order_entry.hpp"

namespace tapewatch::matching {

/// Members' requests to cancel or change the orders that they have sent.
class Amendments {
 public:
  Amendments(VenueDay& day, OrderIndex& index, OrderEntry& entry) : day_(day), index_(index), entry_(entry) {}

  void take(const Cancel& cancel, const Event& event);
  void take(const Replace& replace, const Event& event);
  void take(const MassCancel& cancel, const Event& event);

 private:
  /// The open orders that a cancel or replace may change. It reports why if there are none.
  OrderList targets(const std::string& member, const std::string& id, const Event& event);
  void replace_order(LiveOrder& old, const Replace& replace, const Event& event);

  VenueDay& day_;
  OrderIndex& index_;
  OrderEntry& entry_;
};

}  // namespace tapewatch::matching
