#pragma once

#include <vector>

#include "decoders/sequence/unit.hpp"

// MoldUDP64, the transport under UQDF.

namespace tapewatch::stocks {

/// Replaces `messages` with the datagram's, each as a unit. False unless the datagram is exactly a packet of
/// messages with UQDF's header. A heartbeat has none.
bool split_mold(std::string_view datagram, std::vector<Unit>& messages);

/// The number of a whole packet's first message. In a heartbeat, that of the next.
std::uint64_t mold_sequence(std::string_view datagram);

}  // namespace tapewatch::stocks
