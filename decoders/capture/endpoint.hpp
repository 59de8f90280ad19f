#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <utility>

namespace tapewatch {

/// An IPv4 address and port.
struct Endpoint {
  std::uint32_t address = 0;
  std::uint16_t port = 0;

  auto operator<=>(const Endpoint&) const = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, Endpoint endpoint) {
    return Hash::combine(std::move(hash), endpoint.address, endpoint.port);
  }
};

/// "224.0.204.1:45001"
inline std::string to_string(Endpoint endpoint) {
  std::string text;
  for (int shift = 24; shift >= 0; shift -= 8) {
    text.append(std::to_string(endpoint.address >> shift & 0xff)).append(shift > 0 ? "." : ":");
  }
  return text + std::to_string(endpoint.port);
}

}  // namespace tapewatch
