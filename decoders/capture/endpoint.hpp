#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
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
std::string to_string(Endpoint endpoint);
std::optional<Endpoint> parse_endpoint(std::string_view text);

}  // namespace tapewatch
