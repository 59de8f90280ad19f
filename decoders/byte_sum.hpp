#pragma once

#include <cstdint>
#include <string_view>

namespace tapewatch {

/// What both OPRA's checksum and FIX's are made from.
std::uint32_t sum_of_bytes(std::string_view bytes);

/// Whether the two bytes at this place hold, big-endian, the low 16 bits of the sum of all the others.
inline bool has_own_sum_at(std::string_view bytes, std::size_t at) {
  const unsigned high = static_cast<unsigned char>(bytes[at]);
  const unsigned low = static_cast<unsigned char>(bytes[at + 1]);
  return (sum_of_bytes(bytes) - high - low) % 0x10000 == (high << 8 | low);
}

}  // namespace tapewatch
