#include "model/price.hpp"

#include <algorithm>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {

std::string to_string(Price price) {
  const std::int64_t units = abs(price).units();
  std::string text = price < Price{} ? "-" : "";
  text += std::to_string(units / Price::units_per_dollar);
  text += '.';
  std::int64_t rest = units % Price::units_per_dollar;
  for (std::int64_t place = Price::units_per_dollar / 10; rest > 0 || place >= Price::units_per_cent;
       place /= 10) {
    text += static_cast<char>('0' + rest / place);
    rest %= place;
  }
  return text;
}

Price parse_price(std::string_view text) {
  constexpr std::size_t decimals = 4;
  std::string_view digits = text;
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  const std::size_t point = std::min(digits.find('.'), digits.size());
  const std::string_view whole = digits.substr(0, point);
  const std::string_view fraction = digits.substr(std::min(point + 1, digits.size()));
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if ((whole.empty() && fraction.empty()) || !std::all_of(whole.begin(), whole.end(), is_digit) ||
      !std::all_of(fraction.begin(), fraction.end(), is_digit)) {
    throw Malformed(in_quotes(text) + " is not a price");
  }

  std::int64_t units = 0;
  const auto append = [&](char digit) {
    units = units * 10 + (digit - '0');
    if (units > Price::max_units) throw Malformed(in_quotes(text) + " is too large for a price");
  };
  for (const char digit : whole) append(digit);
  for (std::size_t i = 0; i < decimals; ++i) append(i < fraction.size() ? fraction[i] : '0');

  const std::string_view excess = fraction.substr(std::min(decimals, fraction.size()));
  if (excess.starts_with("999999")) {
    ++units;
  } else if (!excess.starts_with("000000") && excess.find_first_not_of('0') != std::string_view::npos) {
    throw Malformed(in_quotes(text) + " has more than four decimals");
  }
  return Price::from_units(negative ? -units : units);
}

}  // namespace tapewatch
