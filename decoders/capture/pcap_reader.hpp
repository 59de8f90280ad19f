#pragma once

#include <utility>

#include "decoders/byte_cursor.hpp"
#include "decoders/capture/packet.hpp"

namespace tapewatch {

/// The packets of pcap files, one or several end to end, read in place. libpcap reads only through
/// stdio, which copies each packet twice and cost a third of the decoding thread's time.
class PcapReader {
 public:
  static bool recognises(std::string_view start);

  explicit PcapReader(ByteCursor bytes) : bytes_(std::move(bytes)) {}

  /// False at the end. The frame is valid until the next call. Throws Malformed.
  bool next(Packet& packet);

 private:
  /// As in libpcap.
  static constexpr std::size_t max_packet_bytes = std::size_t{256} << 10;

  static bool starts_another_file(std::string_view header);

  std::string_view take(std::size_t length, std::string_view what);
  template <typename Integer>
  Integer field(std::string_view bytes, std::size_t at) const;
  /// `start` is as much of it as a packet's header would be.
  void read_file_header(std::string_view start);

  ByteCursor bytes_;
  bool has_file_header_ = false;
  bool big_endian_ = false;
  bool lengths_may_be_swapped_ = false;
  Duration tick_{};
  std::size_t extra_header_bytes_ = 0;
  int link_type_ = 0;
};

}  // namespace tapewatch
