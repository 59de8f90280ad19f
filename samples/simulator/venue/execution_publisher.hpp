#pragma once

#include <span>

#include "engine/market/market_state.hpp"
#include "samples/simulator/venue/reporter.hpp"

namespace tapewatch::sim {

/// Turns the engine's executions into prints and fill reports that share their trade ids.
class ExecutionPublisher {
 public:
  ExecutionPublisher(Network& network, Reporter& reporter, MarketState& market)
      : network_(network), reporter_(reporter), market_(market) {}

  /// The fills of one execution, the aggressor's first, with the auction's announced id.
  void on_execution(std::span<const Fill> fills);

 private:
  void book_simple(std::span<const Fill> fills);
  void book_strategy(std::span<const Fill> fills);
  void book_leg(std::span<const Fill> fills, const Leg& leg, Price price);
  /// Returns the part of a report that every party to the print gets.
  Report print(const Fill& fill, Trade trade);

  Network& network_;
  Reporter& reporter_;
  MarketState& market_;
  std::uint32_t last_trade_id_ = 0;
};

/// Leg prices in pennies that add up to `net`, each about as far from its value as the others.
/// Some leg must have a ratio of one.
std::vector<Price> price_legs(std::span<const Leg> legs, std::vector<Price> values, Price net);

}  // namespace tapewatch::sim
