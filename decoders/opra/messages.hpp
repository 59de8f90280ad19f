#pragma once

#include "decoders/opra/fields.hpp"
#include "model/option_quote.hpp"

// How long OPRA's messages are, and what its quotes say.

namespace tapewatch::opra {

inline constexpr std::size_t unknown_length = SIZE_MAX;

inline constexpr auto fixed_lengths = [] {
  std::array<std::uint8_t, 256> by_category{};
  by_category['q'] = 29;
  by_category['k'] = 43;
  by_category['a'] = 43;
  by_category['d'] = 30;
  by_category['f'] = 72;
  by_category['Y'] = 27;
  by_category['R'] = 155;
  return by_category;
}();

/// The best bid and offer appended to a quote. The NBBO is computed from the venues' own quotes, so
/// only their length matters.
inline constexpr auto appendage_lengths = [] {
  std::array<std::uint8_t, 256> by_indicator{};
  for (const char one : std::string_view("CGKMNP")) by_indicator[static_cast<unsigned char>(one)] = 10;
  by_indicator['O'] = 20;
  return by_indicator;
}();

inline bool is_quote(char category) { return (category == 'q') | (category == 'k'); }

inline std::size_t quote_length(const char* message) {
  return std::size_t{fixed_lengths[static_cast<unsigned char>(message[1])]} +
         appendage_lengths[static_cast<unsigned char>(message[3])];
}

/// Of the message that starts `rest`.
inline std::size_t message_length(std::string_view rest, unsigned version) {
  if (rest.size() < message_header_bytes) return unknown_length;
  const char category = rest[1];
  if (is_quote(category)) return quote_length(rest.data());
  if (const std::size_t fixed = fixed_lengths[static_cast<unsigned char>(category)]; fixed != 0) return fixed;
  if (category != 'C' && category != 'H') return unknown_length;
  if (category == 'H' && version != 5) return message_header_bytes;
  constexpr std::size_t before_text = message_header_bytes + 2;
  return before_text + (rest.size() < before_text ? 0 : load_big<std::uint16_t>(&rest[message_header_bytes]));
}

[[gnu::always_inline]] inline void read_short_quote(const char* message, OptionQuote& quote) {
  constexpr std::uint32_t tenths_to_thousandths = 100;
  const auto field = [&](std::size_t at) -> std::uint32_t { return load_big<std::uint16_t>(message + at); };
  quote.symbol = read_symbol<4>(message + 12, message + 16, field(19) * tenths_to_thousandths);
  quote.bid = field(21) * Price::units_per_cent;
  quote.bid_size = field(23);
  quote.ask = field(25) * Price::units_per_cent;
  quote.ask_size = field(27);
}

[[gnu::always_inline]] inline void read_long_quote(const char* message, OptionQuote& quote) {
  quote.symbol = read_long_symbol(message);
  quote.bid = read_price_units(message + 27, message[26]);
  quote.bid_size = load_big<std::uint32_t>(message + 31);
  quote.ask = read_price_units(message + 35, message[26]);
  quote.ask_size = load_big<std::uint32_t>(message + 39);
  if ((quote.bid_size | quote.ask_size) > Quote::max_option_size)
    throw Malformed("a quote's size is out of range");
}

/// All that the message itself states.
[[gnu::always_inline]] inline void read_quote(const char* message, OptionQuote& quote) {
  message[1] == 'q' ? read_short_quote(message, quote) : read_long_quote(message, quote);
  quote.venue = read_participant(message);
  quote.condition = read_type(message);
}

}  // namespace tapewatch::opra
