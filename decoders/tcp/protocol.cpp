#include "decoders/tcp/protocol.hpp"

#include <algorithm>
#include <array>

#include "decoders/fix/framing.hpp"
#include "decoders/mei/sesm.hpp"

namespace tapewatch::tcp {

MessageStart find_message(std::string_view bytes, Protocol protocol) {
  for (std::size_t offset = 0; offset < bytes.size(); ++offset) {
    const std::string_view rest = bytes.substr(offset);
    const Match as_fix = protocol == Protocol::mei || rest[0] != '8' ? Match::no : fix::match_start(rest);
    if (as_fix == Match::yes) return {offset, Protocol::fix};
    const Match as_mei = protocol == Protocol::fix ? Match::no : mei::match_start(rest);
    if (as_mei == Match::yes) return {offset, Protocol::mei};
    if (as_fix != Match::no || as_mei != Match::no) return {offset};
  }
  return {bytes.size()};
}

bool opens_other_protocol(std::string_view bytes) {
  // The last is a TLS handshake.
  constexpr std::array<std::string_view, 6> openings{"GET ", "POST ", "PUT ", "HTTP/", "SSH-", "\x16\x03"};
  return mei::is_other_login(bytes) ||
         std::any_of(openings.begin(), openings.end(),
                     [&](std::string_view text) { return bytes.starts_with(text); });
}

}  // namespace tapewatch::tcp
