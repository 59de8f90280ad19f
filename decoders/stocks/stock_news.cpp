#include "decoders/stocks/stock_news.hpp"

#include <fmt/core.h>

namespace tapewatch::stocks {
namespace {

std::optional<Level> shown_level(Level level) {
  return level.price == Price{} ? std::nullopt : std::optional(level);
}

}  // namespace

Price read_long_price(FieldReader& fields) {
  constexpr std::uint64_t millionths_per_unit = 1'000'000 / Price::units_per_dollar;
  const auto millionths = fields.big_endian<std::uint64_t>();
  if (millionths / millionths_per_unit >= Price::max_units)
    throw Malformed(fmt::format("the price {} with 6 decimals is too large", millionths));
  return Price::from_units(
      static_cast<std::int64_t>((millionths + millionths_per_unit / 2) / millionths_per_unit));
}

std::optional<Level> read_long_level(FieldReader& fields) {
  return shown_level({read_long_price(fields), fields.big_endian<std::uint32_t>()});
}

std::optional<Level> read_short_level(FieldReader& fields) {
  return shown_level(
      {Price::from_cents(fields.big_endian<std::uint16_t>()), fields.big_endian<std::uint16_t>()});
}

void refuse_code(char code, std::string_view expected) {
  throw Malformed(fmt::format("{} is not {}", in_quotes({&code, 1}), expected));
}

}  // namespace tapewatch::stocks
