#pragma once

#include <cstdint>
#include <string_view>

namespace tapewatch {

/// What both OPRA's checksum and FIX's are made from.
std::uint32_t sum_of_bytes(std::string_view bytes);

}  // namespace tapewatch
