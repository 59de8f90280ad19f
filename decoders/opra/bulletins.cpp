#include "decoders/opra/bulletins.hpp"

#include <fmt/core.h>

#include "decoders/opra/fields.hpp"

namespace tapewatch::opra {
namespace {

/// Exactly as sent: an index or an underlying may have more decimals than a Price holds.
template <std::unsigned_integral Field>
std::string decimal_text(const char* field, char denominator) {
  const auto value = static_cast<std::make_signed_t<Field>>(load_big<Field>(field));
  const unsigned decimals = decimals_of(denominator);
  const Field magnitude = value < 0 ? 0 - static_cast<Field>(value) : static_cast<Field>(value);
  std::string digits = fmt::format("{:0{}}", magnitude, decimals + 1);
  if (decimals > 0) digits.insert(digits.size() - decimals, ".");
  return value < 0 ? "-" + digits : digits;
}

Bulletin read_day_summary(const char* message) {
  const auto premium = [&](std::size_t at) { return decimal_text<std::uint32_t>(message + at, message[34]); };
  return {"day_summary", read_long_symbol(message),
          fmt::format("{} volume {} open_interest {} open {} high {} low {} last {} change {} underlying {} "
                      "bid {} ask {}",
                      to_string(read_participant(message)), load_big<std::uint32_t>(message + 26),
                      load_big<std::uint32_t>(message + 30), premium(35), premium(39), premium(43),
                      premium(47), premium(51), decimal_text<std::uint64_t>(message + 56, message[55]),
                      premium(64), premium(68))};
}

Bulletin read_index_value(const char* message) {
  const std::string_view index = trim({message + 12, 5});
  const auto value = [&](std::size_t at) { return decimal_text<std::uint32_t>(message + at, message[18]); };
  return {"index_value",
          {},
          message[2] == 'I' ? fmt::format("{} bid {} ask {}", index, value(19), value(23))
                            : fmt::format("{} {}", index, value(19))};
}

std::string control_name(char type) {
  switch (type) {
    case 'A':
      return "start of test cycle";
    case 'B':
      return "end of test cycle";
    case 'C':
      return "start of day";
    case 'E':
      return "start of summary";
    case 'F':
      return "end of summary";
    case 'J':
      return "end of day";
    case 'K':
      return "sequence reset";
    case 'L':
      return "start of open interest";
    case 'M':
      return "end of open interest";
    case 'N':
      return "line integrity";
    case 'P':
      return "recovery site active";
    default:
      return "type " + in_quotes({&type, 1});
  }
}

}  // namespace

Bulletin read_bulletin(std::string_view message) {
  const char* bytes = message.data();
  switch (message[1]) {
    case 'd':
      return {"open_interest", read_long_symbol(bytes),
              fmt::format("{} {}", to_string(read_participant(bytes)), load_big<std::uint32_t>(bytes + 26))};
    case 'f':
      return read_day_summary(bytes);
    case 'Y':
      return read_index_value(bytes);
    case 'R':
      return {"series_mapping", read_symbol<5>(bytes + 12, bytes + 17, read_strike_thousandths(bytes + 20)),
              fmt::format("line {}", load_big<std::uint16_t>(bytes + 25))};
    case 'C':
      return {"admin", {}, std::string(trim(message.substr(message_header_bytes + 2)))};
    default:
      return {"control", {}, control_name(message[2])};
  }
}

}  // namespace tapewatch::opra
