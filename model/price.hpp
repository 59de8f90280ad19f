#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace tapewatch {

/// Contracts, shares, or units of a strategy.
using Quantity = std::int64_t;

/// The largest size that an input may state, so that sums and pro-rata products cannot overflow.
inline constexpr Quantity max_quantity = 999'999'999;

/// Dollars in fixed point, to four decimals. Zero and negative prices are real.
class Price {
 public:
  static constexpr std::int64_t units_per_dollar = 10'000;
  static constexpr std::int64_t units_per_cent = 100;
  /// The largest magnitude that an input may state: just under $100 million.
  static constexpr std::int64_t max_units = 999'999'999'999;

  constexpr Price() = default;
  static constexpr Price from_units(std::int64_t units) { return Price(units); }
  static constexpr Price from_cents(std::int64_t cents) { return Price(cents * units_per_cent); }

  constexpr std::int64_t units() const { return units_; }

  constexpr auto operator<=>(const Price&) const = default;
  constexpr Price operator-() const { return Price(-units_); }
  constexpr Price operator+(Price other) const { return Price(units_ + other.units_); }
  constexpr Price operator-(Price other) const { return Price(units_ - other.units_); }
  constexpr Price operator*(std::int64_t factor) const { return Price(units_ * factor); }
  /// Rounds toward zero.
  constexpr Price operator/(std::int64_t divisor) const { return Price(units_ / divisor); }
  constexpr Price& operator+=(Price other) { return *this = *this + other; }
  constexpr Price& operator-=(Price other) { return *this = *this - other; }

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, Price price) {
    return Hash::combine(static_cast<Hash&&>(hash), price.units_);
  }

 private:
  constexpr explicit Price(std::int64_t units) : units_(units) {}

  std::int64_t units_ = 0;
};

constexpr Price operator""_cents(unsigned long long cents) {
  return Price::from_cents(static_cast<std::int64_t>(cents));
}

constexpr Price abs(Price price) { return price < Price{} ? -price : price; }

constexpr Price round_down(Price price, Price increment) {
  const std::int64_t step = increment.units();
  return price - Price::from_units((price.units() % step + step) % step);
}

constexpr Price round_up(Price price, Price increment) { return -round_down(-price, increment); }

/// With two decimals, or as many more as it needs: "2.10", "-0.005".
std::string to_string(Price price);

/// Reads "2.1", "-.05" or "+3". Throws Malformed for other text, and for a price finer than 0.0001
/// unless the excess is binary floating-point noise, as in 1.1500000000000001.
Price parse_price(std::string_view text);

}  // namespace tapewatch
