#include "decoders/stocks/cta_block.hpp"

#include "decoders/byte_sum.hpp"

namespace tapewatch::stocks {

bool CtaBlock::starts(std::string_view bytes, std::size_t length) {
  if (bytes.size() < header_bytes || (bytes[3] != 'Q' && bytes[3] != 'T') ||
      (bytes[4] != 'O' && bytes[4] != 'V'))
    return false;
  const std::size_t stated = load_big<std::uint16_t>(&bytes[1]);
  return stated >= header_bytes && (stated == length || stated + 1 == length);
}

Timestamp CtaBlock::time() const {
  return Timestamp(std::chrono::seconds(load_big<std::uint32_t>(&bytes_[10])) +
                   Duration(load_big<std::uint32_t>(&bytes_[14])));
}

bool CtaBlock::checksum_matches() const { return has_own_sum_at(bytes_, 18); }

Unit CtaBlock::as_unit() const {
  const auto count = static_cast<std::uint8_t>(bytes_[9]);
  Unit unit{.sequence = load_big<std::uint32_t>(&bytes_[5]),
            .width = count,
            .messages = count,
            .role = is_retransmission() ? Unit::Role::retransmission : Unit::Role::data,
            .stated = time(),
            .bytes = bytes_};
  const std::string_view first = messages();
  const char control = first.size() > 3 && first[2] == 'C' ? first[3] : '\0';
  if (control == 'T') unit.make_line_integrity();
  if ((control == 'A' || control == 'L') && !is_retransmission()) unit.role = Unit::Role::opener;
  return unit;
}

}  // namespace tapewatch::stocks
