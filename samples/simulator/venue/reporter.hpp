#pragma once

#include <map>
#include <string>
#include <utility>

#include "engine/outcomes.hpp"
#include "samples/simulator/network/network.hpp"

namespace tapewatch::sim {

/// Tells members what became of their orders and quotes: by MEI for a maker, and otherwise by FIX,
/// with every fill on the drop copy too.
class Reporter {
 public:
  explicit Reporter(Network& network) : network_(network) {}

  void on_order_event(const OrderEvent& event);
  /// `report` gives the instrument, side, price, size and ids of a fill, or of one leg of it.
  void on_fill(const Ticket& ticket, Report report);

  bool is_open(const Order& order) const;

 private:
  encode::FixExecution& account_of(const Order& order) { return accounts_[{order.member, order.id}]; }
  void send_fix(const Report& report, encode::FixExecution account);

  Network& network_;
  std::map<std::pair<std::string, std::string>, encode::FixExecution> accounts_;
  std::int64_t last_order_id_ = 0;
  std::int64_t last_execution_id_ = 0;
};

}  // namespace tapewatch::sim
