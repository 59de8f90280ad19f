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
  /// A DLT_ value, or one of the two below.
  int link_type = 0;

  /// A tape keeps nothing but the time of a packet that its filter did not pass.
  static constexpr int filtered_out = -1;
  /// The frame is an opra::ThinBlock.
  static constexpr int thin_block = -2;
};

/// The packets of a capture, as far as they can be read.
class PacketStream {
 public:
  virtual ~PacketStream() = default;

  /// False at the end. The frame is valid until the next call.
  virtual bool next(Packet& packet) = 0;
  /// Why the packets ended before the content did, if they did.
  virtual const std::string& damage() const = 0;
};

/// The DLT_ value for the link type that a capture file states.
int link_type_from_file(std::uint32_t stated);
std::string link_type_name(int link_type);

}  // namespace tapewatch
