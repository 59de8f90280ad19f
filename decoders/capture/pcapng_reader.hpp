#pragma once

#include <utility>
#include <vector>

#include "decoders/byte_cursor.hpp"
#include "decoders/capture/packet.hpp"

namespace tapewatch {

/// The packets of a pcapng file. libpcap refuses one whose interfaces differ in link type or snap
/// length, or whose sections differ in byte order, as merged captures do.
class PcapngReader {
 public:
  static bool recognises(std::string_view start);

  explicit PcapngReader(ByteCursor bytes) : bytes_(std::move(bytes)) {}

  /// False at the end. The frame is valid until the next call. Throws Malformed.
  bool next(Packet& packet);

 private:
  static constexpr std::size_t max_block_bytes = std::size_t{16} << 20;
  static constexpr std::size_t max_interfaces = 65'536;

  struct Interface {
    int link_type = 0;
    std::uint32_t snap_length = 0;
    std::uint64_t ticks_per_second = 1'000'000;
    std::uint64_t offset_seconds = 0;
  };
  struct Block {
    std::uint32_t type = 0;
    std::string_view body;
  };

  /// Valid until the next call.
  std::string_view take(std::size_t length);
  Block take_block();
  template <typename Integer>
  Integer field(std::string_view bytes, std::size_t at) const;

  void add_interface(std::string_view body);
  const Interface& interface(std::size_t index) const;
  Packet read_timed_packet(std::string_view body, const Interface& on);
  Packet read_simple_packet(std::string_view body) const;

  ByteCursor bytes_;
  bool big_endian_ = false;
  std::vector<Interface> interfaces_;
  Timestamp last_captured_;
};

}  // namespace tapewatch
