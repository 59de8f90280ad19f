#pragma once

#include <string_view>

#include "model/side.hpp"

// What OPRA's one-letter quote and trade types mean. Events from every feed use these letters.

namespace tapewatch {

constexpr bool is_one_of(char condition, std::string_view letters) {
  // Unlike find(), this is not a call, and a few constant letters become a few comparisons.
  bool found = false;
#pragma GCC unroll 8
  for (const char letter : letters) found = found || letter == condition;
  return found;
}

/// Whether that side of a quote of this type is firm, and so protected.
constexpr bool is_firm(char quote_type, Side side) {
  return is_one_of(quote_type, " ABOC") || quote_type == (side == Side::buy ? 'X' : 'Y');
}

constexpr bool shows_customer_interest(char quote_type, Side side) {
  return quote_type == 'C' || quote_type == (side == Side::buy ? 'B' : 'O');
}

constexpr bool shows_rotation(char quote_type) { return quote_type == 'R'; }
constexpr bool shows_halt(char quote_type) { return quote_type == 'T'; }

/// The type of a print whose source gives no sale condition, or one that tapewatch does not know.
inline constexpr char unknown_condition = '?';

constexpr bool is_known_print(char trade_type) {
  return (trade_type >= 'a' && trade_type <= 'v') || is_one_of(trade_type, " ABCDEFGHIJKLMNOPQRSTX");
}
constexpr bool is_regular_print(char trade_type) { return is_one_of(trade_type, "I "); }
constexpr bool is_iso_print(char trade_type) { return is_one_of(trade_type, "Sbd"); }
constexpr bool is_auction_print(char trade_type) { return is_one_of(trade_type, "ab"); }
constexpr bool is_late_print(char trade_type) { return is_one_of(trade_type, "BDFH"); }
constexpr bool cancels_a_print(char trade_type) { return is_one_of(trade_type, "ACEGO"); }

/// One leg of a multi-leg or stock-option execution.
constexpr bool is_leg_print(char trade_type) {
  return (trade_type >= 'f' && trade_type <= 't') || is_one_of(trade_type, "LMPQ");
}

}  // namespace tapewatch
