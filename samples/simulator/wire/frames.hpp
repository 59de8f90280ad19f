#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

// Ethernet frames of IPv4.

namespace tapewatch::encode {

struct Address {
  std::array<std::uint8_t, 4> ip{};
  std::uint16_t port = 0;
};

/// Every multicast feed is sent twice, to different groups.
enum class Stream : std::uint8_t { a, b };

/// Replaces what `frame` held, so that one buffer can serve many packets. It has no UDP checksum.
void make_udp_frame(std::string& frame, Address from, Address to, std::string_view payload);

enum class Party : std::uint8_t { member, exchange };

/// Both directions of a connection that a member opens to the exchange.
class TcpConnection {
 public:
  static constexpr std::size_t max_payload = 1460;

  TcpConnection(Address member, Address exchange);

  /// Each returns the frame that `sender` sends next. The member's SYN comes first.
  std::string syn(Party sender);
  std::string data(Party sender, std::string_view payload);
  std::string fin(Party sender);

 private:
  struct End {
    Address address;
    std::uint32_t next_sequence = 0;
  };

  std::string segment(Party sender, std::uint8_t flags, std::string_view payload);

  End member_;
  End exchange_;
};

}  // namespace tapewatch::encode
