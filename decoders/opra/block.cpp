#include "decoders/opra/block.hpp"

#include "decoders/byte_sum.hpp"

namespace tapewatch::opra {

bool Block::checksum_matches() const {
  const std::uint32_t stated = load_big<std::uint16_t>(&bytes_[19]);
  return (sum_of_bytes(bytes_) - (stated >> 8) - (stated & 0xff)) % 0x10000 == stated;
}

Unit Block::as_unit() const {
  Unit unit{.sequence = sequence(),
            .width = version() == 5 ? std::uint16_t{1} : std::uint16_t{message_count()},
            .messages = message_count(),
            .role = is_retransmission() ? Unit::Role::retransmission : Unit::Role::data,
            .stated = time(),
            .bytes = bytes_};
  const std::string_view first = messages();
  const char control = first.size() > 2 && first[1] == 'H' ? first[2] : '\0';
  if (control == 'N') {
    // Line integrity repeats the last number used.
    unit.role = Unit::Role::marker;
    unit.width = 0;
    ++unit.sequence;
  } else if ((control == 'C' || control == 'K') && !is_retransmission()) {
    unit.role = Unit::Role::opener;
  }
  return unit;
}

}  // namespace tapewatch::opra
