#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "model/error.hpp"

// A number takes seven bits of each byte, the lowest first, and sets the eighth bit of all but its last.

namespace tapewatch::tape {

/// Small whatever the sign: 0, -1, 1, -2 and so on become 0, 1, 2, 3. The difference wraps.
constexpr std::uint64_t step_between(std::uint64_t from, std::uint64_t to) {
  return (to - from) << 1 ^ -((to - from) >> 63);
}
constexpr std::uint64_t after_step(std::uint64_t from, std::uint64_t step) {
  return from + (step >> 1 ^ -(step & 1));
}

inline void put_number(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes.push_back(static_cast<char>(number | 0x80));
  bytes.push_back(static_cast<char>(number));
}

inline void put_text(std::string& bytes, std::string_view text) {
  put_number(bytes, text.size());
  bytes.append(text);
}

// These remove what they read from `rest`, and throw Malformed.

inline std::uint64_t take_number(std::string_view& rest) {
  std::uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && !rest.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(rest.front());
    rest.remove_prefix(1);
    number |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
  throw Malformed("a number does not end");
}

inline std::string_view take_bytes(std::string_view& rest, std::uint64_t count) {
  if (count > rest.size()) throw Malformed("it is shorter than its layout");
  const std::string_view bytes(rest.data(), count);
  rest.remove_prefix(count);
  return bytes;
}

inline std::string_view take_text(std::string_view& rest) { return take_bytes(rest, take_number(rest)); }

inline void require(bool holds, const char* cause) {
  if (!holds) [[unlikely]] {
    throw Malformed(cause);
  }
}

}  // namespace tapewatch::tape
