#include "decoders/opra/fields.hpp"

#include <fmt/core.h>

namespace tapewatch::opra {

void refuse_field(std::string_view what, std::string_view bytes) {
  throw Malformed(fmt::format("{} is not a valid {}", in_quotes(bytes), what));
}

std::uint64_t class_share_root_bits(std::string_view field) {
  const std::string_view root = field.substr(0, field.find_last_not_of(' ') + 1);
  if (!is_ticker(root)) refuse_field("root", field);
  return OptionSymbol(root, make_date(2000, 1, 1), Right::call, Price{}).root_bits();
}

unsigned decimals_of(char denominator) {
  if (denominator < 'A' || denominator > 'I') refuse_field("denominator code", {&denominator, 1});
  return denominator == 'I' ? 0 : static_cast<unsigned>(denominator - 'A' + 1);
}

std::uint32_t rescale_slowly(std::uint32_t value, char denominator, unsigned decimals, std::uint32_t most) {
  const unsigned stated = decimals_of(denominator);
  const auto refuse = [&](std::string_view why) {
    throw Malformed(
        fmt::format("the price {} with {} decimals {}", static_cast<std::int32_t>(value), stated, why));
  };
  if (static_cast<std::int32_t>(value) < 0) refuse("is negative");
  std::uint64_t scaled = value;
  for (unsigned i = stated; i < decimals; ++i) scaled *= 10;
  for (unsigned i = decimals; i < stated; ++i, scaled /= 10) {
    if (scaled % 10 != 0) refuse(fmt::format("does not fit {} decimals", decimals));
  }
  if (scaled > most) refuse("is too large");
  return static_cast<std::uint32_t>(scaled);
}

}  // namespace tapewatch::opra
