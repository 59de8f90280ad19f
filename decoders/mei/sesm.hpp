#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "decoders/framing.hpp"

// SesM, the session layer that carries MEI over TCP.

namespace tapewatch::mei {

/// Whether the bytes start with an MEI login, or with a packet of a message that is decoded here.
/// SesM has no marker, so this tests the length, the type and the first field.
Match match_start(std::string_view bytes);

/// Whether a message of this type is one that is decoded here, from a member or from the exchange.
bool is_request(std::string_view type);
bool is_notification(std::string_view type);

bool is_login(std::string_view packet);

/// Whether they start with a login to one of MIAX's other SesM services.
bool is_other_login(std::string_view bytes);

Frame frame(std::string_view bytes);

struct Payload {
  /// 0 in an unsequenced packet.
  std::uint64_t sequence = 0;
  std::string_view message;
};

/// What a whole packet carries, or nothing for a login, a heartbeat and the like. Throws Malformed.
std::optional<Payload> read_packet(std::string_view packet);

}  // namespace tapewatch::mei
