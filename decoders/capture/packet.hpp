#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "model/time.hpp"

namespace tapewatch {

struct Packet {
  Timestamp captured;
  std::string_view frame;
  /// The frame's length on the wire, which a short snap length makes larger than what was kept.
  std::size_t wire_length = 0;
  /// A DLT_ value.
  int link_type = 0;
};

/// The DLT_ value for the link type that a capture file states.
int link_type_from_file(std::uint32_t stated);
std::string link_type_name(int link_type);

}  // namespace tapewatch
