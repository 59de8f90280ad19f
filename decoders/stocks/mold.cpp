#include "decoders/stocks/mold.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "decoders/stocks/uqdf_messages.hpp"

namespace tapewatch::stocks {

namespace {

constexpr std::size_t session_bytes = 10;

}  // namespace

std::uint64_t mold_sequence(std::string_view datagram) {
  return load_big<std::uint64_t>(&datagram[session_bytes]);
}

bool split_mold(std::string_view datagram, std::vector<Unit>& messages) {
  constexpr std::size_t header_bytes = 20;
  constexpr unsigned end_of_session = 0xffff;
  constexpr std::uint64_t beyond_any_session = std::uint64_t{1} << 48;
  messages.clear();
  if (datagram.size() < header_bytes ||
      !std::ranges::all_of(datagram.substr(0, session_bytes), absl::ascii_isprint))
    return false;
  const std::uint64_t sequence = mold_sequence(datagram);
  const unsigned count = load_big<std::uint16_t>(&datagram[18]) % end_of_session;
  datagram.remove_prefix(header_bytes);
  while (messages.size() < count && datagram.size() >= 2) {
    const std::size_t length = load_big<std::uint16_t>(datagram.data());
    const std::string_view message = datagram.substr(2, length);
    const std::optional<Timestamp> time = uqdf_time(message);
    if (message.size() < length || !time) return false;
    messages.push_back({.sequence = sequence + messages.size(),
                        .fills_packet = count == 1,
                        .stated = *time,
                        .bytes = message});
    datagram.remove_prefix(2 + length);
  }
  return messages.size() == count && datagram.empty() && sequence < beyond_any_session;
}

}  // namespace tapewatch::stocks
