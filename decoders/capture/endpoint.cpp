#include "decoders/capture/endpoint.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>

#include "model/text.hpp"

namespace tapewatch {

std::string to_string(Endpoint endpoint) {
  const auto octet = [&](int shift) { return endpoint.address >> shift & 0xff; };
  return fmt::format("{}.{}.{}.{}:{}", octet(24), octet(16), octet(8), octet(0), endpoint.port);
}

std::optional<Endpoint> parse_endpoint(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const auto port = parse_integer(text.substr(colon + 1));
  in_addr address{};
  if (inet_pton(AF_INET, std::string(text.substr(0, colon)).c_str(), &address) != 1 || !port || *port < 0 ||
      *port > 0xffff) {
    return std::nullopt;
  }
  return Endpoint{ntohl(address.s_addr), static_cast<std::uint16_t>(*port)};
}

}  // namespace tapewatch
