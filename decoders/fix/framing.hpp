#pragma once

#include <string_view>

#include "decoders/framing.hpp"

// Where FIX messages start and end in a TCP stream.

namespace tapewatch::fix {

inline constexpr std::size_t max_message_length = 65'536;

/// Whether the bytes start with a version and a body length.
Match match_start(std::string_view bytes);

/// A message whose body length is wrong still ends at its checksum.
Frame frame(std::string_view bytes);

}  // namespace tapewatch::fix
