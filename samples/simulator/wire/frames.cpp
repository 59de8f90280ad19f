#include "samples/simulator/wire/frames.hpp"

#include "samples/simulator/wire/bytes.hpp"

namespace tapewatch::encode {
namespace {

constexpr std::size_t ethernet_header_bytes = 14;
constexpr std::size_t ip_header_bytes = 20;
constexpr std::size_t udp_header_bytes = 8;
constexpr std::size_t tcp_header_bytes = 20;
constexpr std::uint8_t ip_protocol_tcp = 6;
constexpr std::uint8_t ip_protocol_udp = 17;
constexpr std::uint8_t tcp_fin = 0x01;
constexpr std::uint8_t tcp_syn = 0x02;
constexpr std::uint8_t tcp_push = 0x08;
constexpr std::uint8_t tcp_ack = 0x10;

/// RFC 1071. `sum` is that of any words that count but are not among the bytes.
std::size_t internet_checksum(std::string_view bytes, std::size_t sum = 0) {
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    sum += std::size_t{static_cast<std::uint8_t>(bytes[i])} << (i % 2 == 0 ? 8 : 0);
  }
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >> 16);
  return 0xffff - sum;
}

void put_ip(std::string& out, Address address) {
  for (const std::uint8_t byte : address.ip) out.push_back(static_cast<char>(byte));
}

/// RFC 1112 gives a multicast group's. A host gets a locally administered one.
void put_mac(std::string& out, Address address) {
  const auto [a, b, c, d] = address.ip;
  const bool is_multicast = a >> 4 == 0xe;
  for (const int byte : is_multicast ? std::array<int, 6>{0x01, 0x00, 0x5e, b & 0x7f, c, d}
                                     : std::array<int, 6>{0x02, 0x00, a, b, c, d}) {
    out.push_back(static_cast<char>(byte));
  }
}

void put_ethernet_and_ip(std::string& out, Address from, Address to, std::uint8_t protocol,
                         std::size_t payload_bytes) {
  put_mac(out, to);
  put_mac(out, from);
  put_big<std::uint32_t>(out, 0x0800'4500);  // EtherType; version, header length and service
  put_big<std::uint16_t>(out, ip_header_bytes + payload_bytes);
  put_big<std::uint32_t>(out, 0x0000'4000);  // identification; do not fragment
  put_big<std::uint8_t>(out, 64);            // time to live
  put_big<std::uint8_t>(out, protocol);
  const std::size_t checksum_at = out.size();
  put_reserved(out, 2);
  put_ip(out, from);
  put_ip(out, to);
  patch_big<std::uint16_t>(out, checksum_at,
                           internet_checksum(std::string_view(out).substr(ethernet_header_bytes)));
}

}  // namespace

void make_udp_frame(std::string& frame, Address from, Address to, std::string_view payload) {
  frame.clear();
  put_ethernet_and_ip(frame, from, to, ip_protocol_udp, udp_header_bytes + payload.size());
  put_big<std::uint16_t>(frame, from.port);
  put_big<std::uint16_t>(frame, to.port);
  put_big<std::uint16_t>(frame, udp_header_bytes + payload.size());
  put_reserved(frame, 2);
  frame.append(payload);
}

// The member's numbering starts near the top, so that a day's traffic wraps it.
TcpConnection::TcpConnection(Address member, Address exchange)
    : member_{member, 0xffff'f000}, exchange_{exchange, 0x1000'0000} {}

std::string TcpConnection::syn(Party sender) {
  return segment(sender, sender == Party::member ? tcp_syn : tcp_syn | tcp_ack, {});
}

std::string TcpConnection::data(Party sender, std::string_view payload) {
  assert(payload.size() <= max_payload);
  return segment(sender, tcp_push | tcp_ack, payload);
}

std::string TcpConnection::fin(Party sender) { return segment(sender, tcp_fin | tcp_ack, {}); }

std::string TcpConnection::segment(Party sender, std::uint8_t flags, std::string_view payload) {
  End& from = sender == Party::member ? member_ : exchange_;
  const End& to = sender == Party::member ? exchange_ : member_;
  const std::size_t length = tcp_header_bytes + payload.size();
  std::string frame;
  put_ethernet_and_ip(frame, from.address, to.address, ip_protocol_tcp, length);
  const std::size_t addresses_at = frame.size() - 8;
  put_big<std::uint16_t>(frame, from.address.port);
  put_big<std::uint16_t>(frame, to.address.port);
  put_big<std::uint32_t>(frame, from.next_sequence);
  put_big<std::uint32_t>(frame, (flags & tcp_ack) != 0 ? to.next_sequence : 0);
  put_big<std::uint8_t>(frame, tcp_header_bytes / 4 << 4);
  put_big<std::uint8_t>(frame, flags);
  put_big<std::uint16_t>(frame, 0xffff);  // window
  const std::size_t checksum_at = frame.size();
  put_reserved(frame, 4);  // and the urgent pointer
  frame.append(payload);
  patch_big<std::uint16_t>(
      frame, checksum_at,
      internet_checksum(std::string_view(frame).substr(addresses_at), ip_protocol_tcp + length));
  from.next_sequence += (flags & (tcp_syn | tcp_fin)) != 0 ? 1 : static_cast<std::uint32_t>(payload.size());
  return frame;
}

}  // namespace tapewatch::encode
