#pragma once

#include <optional>

#include "decoders/wire.hpp"
#include "model/market_data.hpp"

// What the stock feeds' messages have in common. The readers throw Malformed.

namespace tapewatch::stocks {

/// All that a stock-option order needs of one message.
struct StockNews {
  std::string_view symbol;
  /// The national best bid and offer, if they have changed. Sizes are as sent.
  std::optional<Bbo> best;
  /// Without its underlying.
  Status status;
};

/// Eight bytes with six decimals, rounded to four.
Price read_long_price(FieldReader& fields);

/// A price and a size, of eight and four bytes or of two each. Nothing for a price of zero.
std::optional<Level> read_long_level(FieldReader& fields);
std::optional<Level> read_short_level(FieldReader& fields);

[[noreturn]] void refuse_code(char code, std::string_view expected);

}  // namespace tapewatch::stocks
