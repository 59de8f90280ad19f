#include "decoders/capture/frame.hpp"

#include <optional>

#include <pcap/dlt.h>

#include "decoders/wire.hpp"

namespace tapewatch {
namespace {

struct LinkLayout {
  std::size_t header_bytes = 0;
  /// Absent if only the IP version tells what follows.
  std::optional<std::size_t> ether_type_at;
};

std::optional<LinkLayout> link_layout(int link_type) {
  switch (link_type) {
    case DLT_EN10MB:
      return LinkLayout{14, 12};
    case DLT_LINUX_SLL:
      return LinkLayout{16, 14};
    case DLT_LINUX_SLL2:
      return LinkLayout{20, 0};
    case DLT_NULL:
    case DLT_LOOP:
      return LinkLayout{4, std::nullopt};
    case DLT_RAW:
    case DLT_IPV4:
      return LinkLayout{0, std::nullopt};
    default:
      return std::nullopt;
  }
}

FrameStatus strip_link_header(const LinkLayout& layout, std::string_view& frame) {
  constexpr std::uint16_t ipv4 = 0x0800;
  if (frame.size() <= layout.header_bytes) return FrameStatus::header_cut_off;
  std::uint16_t type = layout.ether_type_at ? load_big<std::uint16_t>(&frame[*layout.ether_type_at]) : 0;
  frame.remove_prefix(layout.header_bytes);
  if (!layout.ether_type_at) return frame[0] >> 4 == 4 ? FrameStatus::ok : FrameStatus::not_ipv4;
  while (type == 0x8100 || type == 0x88a8 || type == 0x9100) {  // VLAN and QinQ tags
    if (frame.size() < 4) return FrameStatus::header_cut_off;
    type = load_big<std::uint16_t>(&frame[2]);
    frame.remove_prefix(4);
  }
  return type == ipv4 ? FrameStatus::ok : FrameStatus::not_ipv4;
}

FrameStatus short_transport_header(const IpPacket& packet) {
  return packet.bytes_cut > 0 ? FrameStatus::header_cut_off : FrameStatus::bad_header;
}

}  // namespace

FrameStatus read_ip_packet(int link_type, std::string_view frame, IpPacket& packet) {
  constexpr std::size_t shortest_header = 20;
  const std::optional<LinkLayout> layout = link_layout(link_type);
  if (!layout) return FrameStatus::unsupported_link;
  if (const FrameStatus status = strip_link_header(*layout, frame); status != FrameStatus::ok) return status;
  if (frame.size() < shortest_header) return FrameStatus::header_cut_off;

  const std::size_t header_bytes = static_cast<std::size_t>(frame[0] & 0x0f) * 4;
  std::size_t total_bytes = load_big<std::uint16_t>(&frame[2]);
  // With segmentation offload, the sender's own capture leaves the length for the card to fill in.
  if (total_bytes == 0) total_bytes = frame.size();
  if (frame[0] >> 4 != 4 || header_bytes < shortest_header || total_bytes < header_bytes)
    return FrameStatus::bad_header;
  if (frame.size() < header_bytes) return FrameStatus::header_cut_off;

  const auto fragment = load_big<std::uint16_t>(&frame[6]);
  packet.id = load_big<std::uint16_t>(&frame[4]);
  packet.more_fragments = (fragment & 0x2000) != 0;
  packet.fragment_offset = static_cast<std::size_t>(fragment & 0x1fff) * 8;
  packet.protocol = static_cast<std::uint8_t>(frame[9]);
  packet.from = load_big<std::uint32_t>(&frame[12]);
  packet.to = load_big<std::uint32_t>(&frame[16]);
  packet.payload = frame.substr(header_bytes, total_bytes - header_bytes);
  packet.bytes_cut = total_bytes - header_bytes - packet.payload.size();
  return FrameStatus::ok;
}

FrameStatus read_udp(const IpPacket& packet, Datagram& datagram) {
  constexpr std::size_t header_bytes = 8;
  // A copy would be one wide load of two recent stores, which stalls.
  const std::string_view& bytes = packet.payload;
  if (bytes.size() < header_bytes) return short_transport_header(packet);
  const std::size_t length = load_big<std::uint16_t>(&bytes[4]);
  if (length < header_bytes || length > bytes.size() + packet.bytes_cut) return FrameStatus::bad_header;
  datagram.to = {packet.to, load_big<std::uint16_t>(&bytes[2])};
  datagram.payload = bytes.substr(header_bytes, length - header_bytes);
  datagram.bytes_cut = length - header_bytes - datagram.payload.size();
  return FrameStatus::ok;
}

FrameStatus read_tcp(const IpPacket& packet, TcpSegment& segment) {
  constexpr std::size_t shortest_header = 20;
  const std::string_view& bytes = packet.payload;
  if (bytes.size() < shortest_header) return short_transport_header(packet);
  const std::size_t header_bytes = static_cast<std::size_t>(bytes[12] >> 4 & 0x0f) * 4;
  const std::size_t length = bytes.size() + packet.bytes_cut;
  if (header_bytes < shortest_header || header_bytes > length) return FrameStatus::bad_header;
  segment.from = {packet.from, load_big<std::uint16_t>(bytes.data())};
  segment.to = {packet.to, load_big<std::uint16_t>(&bytes[2])};
  segment.sequence = load_big<std::uint32_t>(&bytes[4]);
  segment.fin = (bytes[13] & 0x01) != 0;
  segment.syn = (bytes[13] & 0x02) != 0;
  segment.reset = (bytes[13] & 0x04) != 0;
  segment.payload = bytes.substr(std::min(header_bytes, bytes.size()));
  segment.bytes_cut = length - header_bytes - segment.payload.size();
  return FrameStatus::ok;
}

}  // namespace tapewatch
