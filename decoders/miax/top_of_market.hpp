#pragma once

#include <absl/container/flat_hash_map.h>

#include "decoders/wire.hpp"
#include "model/market_data.hpp"

namespace tapewatch::miax {

/// ToM and cToM send a side at a time. This remembers a channel's other sides, so that each message gives a
/// whole quote. Each reader takes a message after its type and time, and throws Malformed.
class TopOfMarket {
 public:
  static bool is_simple_quote(char type);
  static bool is_complex_quote(char type);

  Quote read_simple(char type, FieldReader& fields, Venue venue);
  Quote read_complex(char type, FieldReader& fields, Venue venue);

  /// The series that have a quote, in order.
  std::vector<ProductId> quoted_products() const;

 private:
  struct ShownSide {
    Level level;
    char condition = 'A';
  };

  absl::flat_hash_map<ProductId, BySide<ShownSide>> products_;
  absl::flat_hash_map<StrategyId, Bbo> strategies_;
};

}  // namespace tapewatch::miax
