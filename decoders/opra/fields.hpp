#pragma once

#include <array>

#include "decoders/wire.hpp"
#include "model/option_symbol.hpp"
#include "model/venue.hpp"

// The fields of OPRA's messages. Callers have checked the message's length. Each throws Malformed.

namespace tapewatch::opra {

inline constexpr std::size_t message_header_bytes = 12;

[[noreturn]] void refuse_field(std::string_view what, std::string_view bytes);

/// A root of `Length` characters, as OptionSymbol packs it. Reads eight bytes, and checks none.
template <unsigned Length>
std::uint64_t root_bits(const char* field) {
  constexpr unsigned padding_bits = 8 * (OptionSymbol::max_root_length - Length);
  return load_big<std::uint64_t>(field) >> (64 - 8 * Length) << padding_bits | 0x2020 >> (16 - padding_bits);
}

/// Of a root with a mark in it, such as BRK.B. Refuses any other.
std::uint64_t class_share_root_bits(std::string_view field);

namespace detail {

/// For each place in a root and each character, the lengths that it allows the root to have: bit n for
/// n + 1 characters and then padding.
inline constexpr auto root_lengths_allowed = [] {
  std::array<std::array<std::uint8_t, 256>, 5> allowed{};
  for (unsigned place = 0; place < allowed.size(); ++place) {
    const auto reaching_here = static_cast<std::uint8_t>(0xff << place);
    for (const char c : std::string_view("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")) {
      allowed[place][static_cast<unsigned char>(c)] = reaching_here;
    }
    allowed[place][' '] = static_cast<std::uint8_t>(~reaching_here);
  }
  return allowed;
}();

struct alignas(4) ExpiryMonth {
  std::uint8_t month = 0;
  std::uint8_t days = 0;
  Right right = Right::call;
};
inline constexpr auto expiry_months = [] {
  constexpr std::array<std::uint8_t, 12> days{31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  std::array<ExpiryMonth, 256> months{};
  for (std::uint8_t i = 0; i < 12; ++i) {
    months['A' + i] = {static_cast<std::uint8_t>(i + 1), days[i], Right::call};
    months['M' + i] = {static_cast<std::uint8_t>(i + 1), days[i], Right::put};
  }
  return months;
}();

}  // namespace detail

/// `root` has `Length` characters; `expiry` is a month letter, a day and a year.
template <unsigned Length>
[[gnu::always_inline]] inline OptionSymbol read_symbol(const char* root, const char* expiry,
                                                       std::uint32_t strike_thousandths) {
  const auto byte = [](char c) -> unsigned { return static_cast<unsigned char>(c); };
  unsigned lengths = 0xff;
#pragma GCC unroll 5
  for (unsigned i = 0; i < Length; ++i) lengths &= detail::root_lengths_allowed[i][byte(root[i])];
  const std::uint64_t bits = lengths != 0 ? root_bits<Length>(root) : class_share_root_bits({root, Length});

  const detail::ExpiryMonth& month = detail::expiry_months[byte(expiry[0])];
  const unsigned day = byte(expiry[1]);
  const unsigned year = byte(expiry[2]);
  if (day - 1 >= month.days || year > 99 || (month.month * 32U + day == 2 * 32 + 29 && year % 4 != 0)) {
    refuse_field("expiry", {expiry, 3});
  }
  return OptionSymbol::pack(bits, year, month.month, day, month.right, strike_thousandths);
}

/// The decimals that a denominator code stands for.
unsigned decimals_of(char denominator);

/// The same for any code, when the value must be divided.
std::uint32_t rescale_slowly(std::uint32_t value, char denominator, unsigned decimals, std::uint32_t most);

/// A four-byte price or strike, in units of `Decimals` decimals and no more than `most`.
template <unsigned Decimals>
[[gnu::always_inline]] inline std::uint32_t read_scaled(const char* field, char denominator,
                                                        std::uint32_t most) {
  static constexpr std::array<std::uint64_t, 5> powers_of_ten{1, 10, 100, 1000, 10'000};
  const auto value = load_big<std::uint32_t>(field);
  const auto stated_decimals = denominator == 'I' ? 0 : static_cast<unsigned>(denominator - 'A' + 1);
  if (stated_decimals <= Decimals && denominator >= 'A') {
    const std::uint64_t scaled = value * powers_of_ten[Decimals - stated_decimals];
    if (scaled <= most && value >> 31 == 0) return static_cast<std::uint32_t>(scaled);
  }
  return rescale_slowly(value, denominator, Decimals, most);
}

inline std::uint32_t read_price_units(const char* field, char denominator) {
  return read_scaled<4>(field, denominator, 0xffff'ffff);
}

/// `field` starts with the denominator code.
inline std::uint32_t read_strike_thousandths(const char* field) {
  return read_scaled<3>(field + 1, field[0], OptionSymbol::max_strike_thousandths);
}

/// The series of a long quote, trade, open interest or day summary.
inline OptionSymbol read_long_symbol(const char* message) {
  return read_symbol<5>(message + 12, message + 18, read_strike_thousandths(message + 21));
}

inline Venue read_participant(const char* message) {
  if (!is_venue_code(message[0])) refuse_field("participant", {message, 1});
  return Venue{message[0]};
}

inline char read_type(const char* message) {
  if (message[2] != ' ' && !is_venue_code(message[2])) refuse_field("message type", {message + 2, 1});
  return message[2];
}

}  // namespace tapewatch::opra
