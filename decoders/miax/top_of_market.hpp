#pragma once

#include <absl/container/flat_hash_map.h>

#include "decoders/wire.hpp"
#include "model/market_data.hpp"

namespace tapewatch::miax {

/// ToM and cToM send a side at a time. This remembers the other side, so that each message gives a
/// whole quote. Each reader takes a message after its type and time, and throws Malformed.
class TopOfMarket {
 public:
  explicit TopOfMarket(Venue venue) : venue_(venue) {}

  static bool is_simple_quote(char type);
  static bool is_complex_quote(char type);

  Quote read_simple(char type, FieldReader& fields);
  Quote read_complex(char type, FieldReader& fields);

  /// Ids and quotes hold for one session.
  void clear();

 private:
  struct ShownSide {
    Level level;
    char condition = 'A';
  };

  Venue venue_;
  absl::flat_hash_map<ProductId, BySide<ShownSide>> products_;
  absl::flat_hash_map<StrategyId, Bbo> strategies_;
};

}  // namespace tapewatch::miax
