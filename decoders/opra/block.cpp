#include "decoders/opra/block.hpp"

#include "decoders/byte_sum.hpp"

namespace tapewatch::opra {

bool Block::checksum_matches() const { return has_own_sum_at(bytes_, 19); }

std::uint32_t Block::fingerprint() const {
  std::uint64_t hash = messages().size();
  const auto mix = [&](std::uint64_t word) { hash = (std::rotl(hash, 23) ^ word) * 0x9e3779b97f4a7c15; };
  std::string_view rest = messages();
  for (; rest.size() >= 8; rest.remove_prefix(8)) mix(load_little<std::uint64_t>(rest.data()));
  for (const char byte : rest) mix(static_cast<unsigned char>(byte));
  return static_cast<std::uint32_t>(hash >> 32) | 1U;
}

Unit Block::as_unit() const {
  Unit unit{.sequence = sequence(),
            .width = width(),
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
