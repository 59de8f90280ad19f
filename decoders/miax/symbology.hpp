#pragma once

#include <absl/container/flat_hash_map.h>

#include "model/event.hpp"

namespace tapewatch::miax {

/// Replaces MIAX's product and strategy ids with what they stand for. The ids are shared by all the
/// feeds and MEI, so this sees every event, in time order.
class Symbology {
 public:
  explicit Symbology(Date date = {}) : date_(date) {}

  /// Learns from a definition, and rewrites the ids in any event.
  void resolve(Event& event);

 private:
  struct Definitions {
    absl::flat_hash_map<ProductId, OptionSymbol> products;
    absl::flat_hash_map<StrategyId, Strategy> strategies;
  };

  void resolve(Instrument& instrument, Session session) const;
  void resolve_legs(Strategy& strategy, Session session) const;

  /// A test session may use the day's definitions, but its own never reach the day.
  template <typename Map>
  const typename Map::mapped_type* find(Map Definitions::*map, typename Map::key_type id,
                                        Session session) const;

  Date date_;
  Definitions live_;
  Definitions test_;
};

}  // namespace tapewatch::miax
