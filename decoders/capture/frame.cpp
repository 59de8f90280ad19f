#include "decoders/capture/frame.hpp"

#include <bit>
#include <cassert>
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

namespace ether_type {
/// Not a real one: the version in the packet's first byte tells.
constexpr std::uint16_t any_ip = 0;
constexpr std::uint16_t ipv4 = 0x0800;
constexpr std::uint16_t erspan_3 = 0x22eb;
constexpr std::uint16_t ethernet = 0x6558;
constexpr std::uint16_t vlan = 0x8100;
constexpr std::uint16_t mpls = 0x8847;
constexpr std::uint16_t mpls_multicast = 0x8848;
constexpr std::uint16_t outer_vlan = 0x88a8;
constexpr std::uint16_t erspan_2 = 0x88be;
constexpr std::uint16_t vn_tag = 0x8926;
constexpr std::uint16_t old_outer_vlan = 0x9100;
constexpr std::uint16_t arista = 0xd28b;
}  // namespace ether_type

/// A header in front of the IP packet.
struct Wrapper {
  std::size_t bytes = 0;
  /// Of what follows. Absent if the header's last two bytes say.
  std::optional<std::uint16_t> next_type;
};

/// Nothing for a header that is not known. `bytes` may be too short, and is then read as if zeros followed.
std::optional<Wrapper> wrapper_at(std::uint16_t type, std::string_view bytes) {
  const auto byte = [&](std::size_t at) -> unsigned {
    return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
  };
  switch (type) {
    case ether_type::ethernet:
      return Wrapper{14};
    case ether_type::vlan:
    case ether_type::outer_vlan:
    case ether_type::old_outer_vlan:
      return Wrapper{4};
    case ether_type::vn_tag:
      return Wrapper{6};
    case ether_type::arista:
      // Subtype 1 is a timestamp, of 64 or 48 bits as its version says.
      if (byte(0) != 0 || byte(1) != 1 || (byte(3) >> 4 != 1 && byte(3) >> 4 != 2)) return std::nullopt;
      return Wrapper{byte(3) >> 4 == 1 ? 14U : 12U};
    case ether_type::mpls:
    case ether_type::mpls_multicast:
      if ((byte(2) & 1) == 0) return Wrapper{4, type};
      // After the last label comes IP, or a pseudowire's control word and then a frame: RFC 4385.
      return byte(4) >> 4 == 0 ? Wrapper{8, ether_type::ethernet} : Wrapper{4, ether_type::any_ip};
    case ether_type::erspan_2:
      return Wrapper{8, ether_type::ethernet};
    case ether_type::erspan_3:
      // Its last bit announces a platform's own header, and its frame type is 0 for Ethernet.
      return Wrapper{(byte(11) & 1) != 0 ? 20U : 12U,
                     (byte(10) & 0x7c) == 0 ? ether_type::ethernet : ether_type::any_ip};
    default:
      return std::nullopt;
  }
}

FrameStatus strip_wrappers(std::uint16_t type, std::string_view& bytes) {
  while (type != ether_type::ipv4) {
    if (type == ether_type::any_ip)
      return !bytes.empty() && bytes[0] >> 4 == 4 ? FrameStatus::ok : FrameStatus::not_ipv4;
    const std::optional<Wrapper> wrapper = wrapper_at(type, bytes);
    if (!wrapper) return FrameStatus::not_ipv4;
    if (bytes.size() < wrapper->bytes) return FrameStatus::header_cut_off;
    type = wrapper->next_type ? *wrapper->next_type : load_big<std::uint16_t>(&bytes[wrapper->bytes - 2]);
    bytes.remove_prefix(wrapper->bytes);
  }
  return FrameStatus::ok;
}

FrameStatus short_transport_header(const IpPacket& packet) {
  return packet.bytes_cut > 0 ? FrameStatus::header_cut_off : FrameStatus::bad_header;
}

FrameStatus read_wrapped_packet(std::uint16_t type, std::string_view frame, IpPacket& packet) {
  constexpr std::size_t shortest_header = 20;
  if (const FrameStatus status = strip_wrappers(type, frame); status != FrameStatus::ok) return status;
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

constexpr std::uint8_t ip_in_ip = 4;
constexpr std::uint8_t gre = 47;
/// With the UDP header.
constexpr std::size_t vxlan_header_bytes = 16;

/// RFC 7348. Linux has a port of its own.
bool is_vxlan(std::string_view udp) {
  if (udp.size() < vxlan_header_bytes) return false;
  const auto port = load_big<std::uint16_t>(&udp[2]);
  return (port == 4789 || port == 8472) && (udp[8] & 0x7f) == 0x08 && udp[15] == 0;
}

/// RFC 2784 and RFC 2890.
FrameStatus read_gre(IpPacket& packet) {
  const std::string_view bytes = packet.payload;
  if (bytes.size() < 4) return FrameStatus::header_cut_off;
  constexpr unsigned has_checksum = 0x8000;
  constexpr unsigned has_key = 0x2000;
  constexpr unsigned has_sequence = 0x1000;
  constexpr unsigned has_routing_or_version = 0x4007;
  const unsigned flags = load_big<std::uint16_t>(bytes.data());
  if ((flags & has_routing_or_version) != 0) return FrameStatus::not_ipv4;
  const auto header_bytes =
      4 + 4 * static_cast<std::size_t>(std::popcount(flags & (has_checksum | has_key | has_sequence)));
  if (bytes.size() < header_bytes) return FrameStatus::header_cut_off;
  std::uint16_t type = load_big<std::uint16_t>(&bytes[2]);
  // ERSPAN I has type II's number, no sequence number and no header.
  if (type == ether_type::erspan_2 && (flags & has_sequence) == 0) type = ether_type::ethernet;
  return read_wrapped_packet(type, bytes.substr(header_bytes), packet);
}

}  // namespace

FrameStatus read_ip_packet(int link_type, std::string_view frame, IpPacket& packet) {
  const std::optional<LinkLayout> layout = link_layout(link_type);
  if (!layout) return FrameStatus::unsupported_link;
  if (frame.size() <= layout->header_bytes) return FrameStatus::header_cut_off;
  const std::uint16_t type =
      layout->ether_type_at ? load_big<std::uint16_t>(&frame[*layout->ether_type_at]) : ether_type::any_ip;
  return read_wrapped_packet(type, frame.substr(layout->header_bytes), packet);
}

bool is_tunnel(const IpPacket& packet) {
  return packet.protocol == IpPacket::udp ? is_vxlan(packet.payload)
                                          : packet.protocol == gre || packet.protocol == ip_in_ip;
}

FrameStatus leave_tunnel(IpPacket& packet) {
  assert(is_tunnel(packet) && !packet.is_fragment());
  if (packet.protocol == gre) return read_gre(packet);
  if (packet.protocol == ip_in_ip) return read_wrapped_packet(ether_type::any_ip, packet.payload, packet);
  return read_wrapped_packet(ether_type::ethernet, packet.payload.substr(vxlan_header_bytes), packet);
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

bool read_lone_datagram(int link_type, std::string_view frame, Datagram& datagram) {
  IpPacket ip;
  FrameStatus status = read_ip_packet(link_type, frame, ip);
  while (status == FrameStatus::ok && !ip.is_fragment() && is_tunnel(ip)) status = leave_tunnel(ip);
  return status == FrameStatus::ok && ip.protocol == IpPacket::udp && !ip.is_fragment() &&
         read_udp(ip, datagram) == FrameStatus::ok;
}

}  // namespace tapewatch
