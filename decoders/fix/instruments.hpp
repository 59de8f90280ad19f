#pragma once

#include <cstdint>
#include <optional>

#include "decoders/fix/fields.hpp"
#include "model/order_flow.hpp"

namespace tapewatch::fix {

/// What a message says that it trades. Strategies, with or without stock, are options.
enum class Product : std::uint8_t { option, other, unstated };

Product product_of(Fields fields);

/// Whether the message gives an OSI symbol, or a root, an expiry and a strike.
bool names_series(Fields fields);

// The readers throw Malformed.

OptionSymbol read_series(Fields fields);

struct ListedLegs {
  Strategy strategy;
  /// Set if a stock leg is sold.
  std::optional<StockMark> stock_mark;
};

ListedLegs read_legs(Fields fields);

}  // namespace tapewatch::fix
