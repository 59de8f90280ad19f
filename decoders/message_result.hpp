#pragma once

#include <cstdint>
#include <string>

#include "model/source.hpp"

namespace tapewatch {

/// What became of a FIX or MEI message. The caller enters that in the ledger, as a record or a message.
struct MessageResult {
  enum class Kind : std::uint8_t { used, duplicate, skipped, malformed };

  Kind kind = Kind::used;
  /// The reason for a skip, or the cause of a malformed message.
  std::string why;
  ChannelId channel = 0;
  /// The sender's number for the message, or 0.
  std::uint64_t sequence = 0;
};

}  // namespace tapewatch
