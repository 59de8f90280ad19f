#pragma once

#include <cstdint>
#include <string_view>

#include "decoders/capture/datagram.hpp"
#include "decoders/capture/tcp_segment.hpp"

// From a link-layer frame to UDP or TCP. Lengths come from the headers, never from the frame, which
// may carry padding, a check sequence or a timestamp trailer.

namespace tapewatch {

struct IpPacket {
  static constexpr std::uint8_t tcp = 6;
  static constexpr std::uint8_t udp = 17;

  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::uint8_t protocol = 0;
  bool more_fragments = false;
  std::uint16_t id = 0;
  std::size_t fragment_offset = 0;
  std::string_view payload;
  std::size_t bytes_cut = 0;

  bool is_fragment() const { return more_fragments || fragment_offset != 0; }
};

enum class FrameStatus : std::uint8_t { ok, unsupported_link, not_ipv4, header_cut_off, bad_header };

/// `link_type` is a DLT_ value.
FrameStatus read_ip_packet(int link_type, std::string_view frame, IpPacket& packet);

/// Whether it carries another packet, in GRE, ERSPAN, VXLAN or plain IP.
bool is_tunnel(const IpPacket& packet);
/// Replaces such a packet, once it is whole, by the one inside.
FrameStatus leave_tunnel(IpPacket& packet);

// These fill in what the headers say, and leave the source and the time to the caller.
FrameStatus read_udp(const IpPacket& packet, Datagram& datagram);
FrameStatus read_tcp(const IpPacket& packet, TcpSegment& segment);

/// The same from the frame on, through any tunnels. False unless the frame alone holds a datagram.
bool read_lone_datagram(int link_type, std::string_view frame, Datagram& datagram);

}  // namespace tapewatch
