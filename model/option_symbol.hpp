#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/price.hpp"
#include "model/time.hpp"

namespace tapewatch {

enum class Right : std::uint8_t { call, put };

/// An option series, packed into two integers so that the quote path never touches a string.
/// Symbols sort by root, expiry, strike and right.
class OptionSymbol {
 public:
  static constexpr std::size_t max_root_length = 6;
  static constexpr std::uint32_t max_strike_thousandths = 99'999'999;

  constexpr OptionSymbol() = default;

  /// The root is taken as plain_ticker() has it. Throws Malformed for what an OSI symbol cannot hold.
  OptionSymbol(std::string_view spelling, Date expiry, Right right, Price strike);

  /// Unchecked, for decoders. `root` is six space-padded characters, the first in the highest byte.
  static constexpr OptionSymbol pack(std::uint64_t root, unsigned years_since_2000, unsigned month,
                                     unsigned day, Right right, std::uint32_t strike_thousandths) {
    return from_bits(root << 16 | years_since_2000 << 9 | month << 5 | day,
                     strike_thousandths << 1 | static_cast<std::uint32_t>(right));
  }

  static constexpr OptionSymbol from_bits(std::uint64_t root_and_expiry, std::uint32_t strike_and_right) {
    OptionSymbol symbol;
    symbol.root_and_expiry_ = root_and_expiry;
    symbol.strike_and_right_ = strike_and_right;
    return symbol;
  }

  constexpr std::uint64_t root_and_expiry_bits() const { return root_and_expiry_; }
  constexpr std::uint32_t strike_and_right_bits() const { return strike_and_right_; }
  constexpr std::uint64_t root_bits() const { return root_and_expiry_ >> 16; }

  std::string root() const;
  Date expiry() const;
  constexpr Right right() const { return static_cast<Right>(strike_and_right_ & 1); }
  constexpr Price strike() const { return Price::from_units(std::int64_t{strike_and_right_ >> 1} * 10); }

  constexpr auto operator<=>(const OptionSymbol&) const = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const OptionSymbol& symbol) {
    return Hash::combine(std::move(hash), symbol.root_and_expiry_, symbol.strike_and_right_);
  }

 private:
  std::uint64_t root_and_expiry_ = 0;
  std::uint32_t strike_and_right_ = 0;
};

/// Whether the text can be an option root or a stock ticker.
bool is_ticker(std::string_view text);

/// Without the mark before a class of shares, as OPRA spells it: BRKB for BRK.B, BRK/B, BRK-B and BRK B.
std::string plain_ticker(std::string_view ticker);

/// The OSI symbol without padding: "XYZ230421C00050000".
std::string to_string(const OptionSymbol& symbol);

/// Reads an OSI symbol in any case, padded or not, also as "O:XYZ230421C00050000" or ".XYZ230421C50".
/// Returns nothing for text of another shape, and
/// throws Malformed for one with an impossible root or date.
std::optional<OptionSymbol> parse_option_symbol(std::string_view text);

/// Throws Malformed for a symbol such as XYZ20230421C00050000, which reads as one of the root XYZ20.
void refuse_four_digit_year(const OptionSymbol& typed);

}  // namespace tapewatch
