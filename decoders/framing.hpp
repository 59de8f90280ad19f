#pragma once

#include <cstddef>
#include <cstdint>

namespace tapewatch {

/// Whether some bytes of a stream start as a protocol's messages do.
enum class Match : std::uint8_t { no, too_short_to_tell, yes };

/// What is at the front of a stream, where a message should start.
struct Frame {
  enum class Kind : std::uint8_t { message, incomplete, garbled };

  Kind kind = Kind::incomplete;
  /// Of a message.
  std::size_t length = 0;
};

}  // namespace tapewatch
