#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/option_symbol.hpp"
#include "model/side.hpp"

namespace tapewatch {

/// BRK.B and BRK/B are one stock.
struct Stock {
  std::string ticker;

  auto operator<=>(const Stock& other) const { return plain_ticker(ticker) <=> plain_ticker(other.ticker); }
  bool operator==(const Stock& other) const { return plain_ticker(ticker) == plain_ticker(other.ticker); }

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Stock& stock) {
    return Hash::combine(std::move(hash), plain_ticker(stock.ticker));
  }
};

/// MIAX's ids for a series and a strategy. They hold for one session, and remain in an event only
/// when no input defines them.
enum class ProductId : std::uint32_t {};
enum class StrategyId : std::uint32_t {};

/// What one leg trades.
using Security = std::variant<OptionSymbol, ProductId, Stock>;

/// Debian's Abseil hashes only its own variant. This serves Security and Instrument.
template <typename Hash, typename... Alternatives>
Hash AbslHashValue(Hash hash, const std::variant<Alternatives...>& value) {
  return std::visit(
      [&]<typename Each>(const Each& each) {
        if constexpr (std::is_empty_v<Each>) {
          return std::move(hash);
        } else {
          return Hash::combine(std::move(hash), value.index(), each);
        }
      },
      value);
}

inline constexpr Quantity shares_per_contract = 100;

struct Leg {
  static constexpr Quantity max_ratio = 65'535;

  Security security;
  Side side = Side::buy;
  /// Contracts, or shares for a stock.
  Quantity ratio = 1;

  bool is_stock() const { return std::holds_alternative<Stock>(security); }
  bool operator==(const Leg&) const = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Leg& leg) {
    return Hash::combine(std::move(hash), leg.security, leg.side, leg.ratio);
  }
};

/// Buying a strategy trades its legs as written. Its price is the bought legs less the sold ones.
struct Strategy {
  static constexpr std::size_t max_legs = 16;

  std::vector<Leg> legs;

  bool operator==(const Strategy&) const = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Strategy& strategy) {
    return Hash::combine(std::move(hash), strategy.legs);
  }
};

/// Empty (std::monostate) when an event does not name one.
using Instrument = std::variant<std::monostate, OptionSymbol, ProductId, Stock, Strategy, StrategyId>;

inline bool is_named(const Instrument& instrument) { return instrument.index() != 0; }

inline bool is_complex(const Instrument& instrument) {
  return std::holds_alternative<Strategy>(instrument) || std::holds_alternative<StrategyId>(instrument);
}

Instrument to_instrument(const Security& security);
/// Nothing for a strategy.
std::optional<Security> to_security(const Instrument& instrument);

/// The legs of a strategy, or any other instrument as one bought leg. None if they are unknown.
std::vector<Leg> legs_of(const Instrument& instrument);

/// The one spelling that all equivalent strategies share: legs sorted, the first one bought.
struct CanonicalForm {
  Instrument instrument;
  /// Whether buying the original at p is selling this one at -p.
  bool reversed = false;

  /// These convert in either direction.
  Side convert(Side side) const { return reversed ? opposite(side) : side; }
  Price convert(Price price) const { return reversed ? -price : price; }
};

CanonicalForm canonical_form(const Instrument& instrument);

/// "XYZ230421C00050000", "XYZ", "product:7" or "B 1 XYZ230421P00050000 / B 100 XYZ".
std::string to_string(const Instrument& instrument);

/// Reads what to_string writes, in any case and with padded symbols. Throws Malformed.
Instrument parse_instrument(std::string_view text);

}  // namespace tapewatch
