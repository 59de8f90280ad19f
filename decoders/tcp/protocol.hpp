#pragma once

#include <cstdint>
#include <string_view>

#include "decoders/framing.hpp"

namespace tapewatch::tcp {

/// What a stream carries, as far as its content has shown.
enum class Protocol : std::uint8_t { unknown, fix, mei, other };

constexpr bool is_order_entry(Protocol protocol) {
  return protocol == Protocol::fix || protocol == Protocol::mei;
}

struct MessageStart {
  /// No message starts before this.
  std::size_t offset = 0;
  /// Unknown if there are too few bytes from the offset on to tell.
  Protocol protocol = Protocol::unknown;
};

/// Finds the first message of the protocol, or of either if it is unknown.
MessageStart find_message(std::string_view bytes, Protocol protocol);

/// Whether these first bytes of a connection rule out order entry, whatever follows them.
bool opens_other_protocol(std::string_view bytes);

}  // namespace tapewatch::tcp
