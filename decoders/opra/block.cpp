#include "decoders/opra/block.hpp"

#include "decoders/byte_sum.hpp"

namespace tapewatch::opra {

bool Block::checksum_matches() const { return has_own_sum_at(bytes_, 19); }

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
    unit.make_line_integrity();
  } else if ((control == 'C' || control == 'K') && !is_retransmission()) {
    unit.role = Unit::Role::opener;
  }
  return unit;
}

}  // namespace tapewatch::opra
