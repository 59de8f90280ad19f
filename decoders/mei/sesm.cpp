#include "decoders/mei/sesm.hpp"

#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>

#include "decoders/wire.hpp"
#include "model/time.hpp"

namespace tapewatch::mei {
namespace {

constexpr std::size_t length_bytes = 2;
constexpr std::size_t header_bytes = 3;
constexpr std::size_t sequence_bytes = 8;
constexpr std::size_t type_bytes = 2;

constexpr std::size_t login_bytes = 38;
/// After the SesM version, the user name and the computer id.
constexpr std::size_t login_protocol_offset = 21;
constexpr std::string_view login_protocol = "MEI";

/// The lengths that a message's body can have.
struct Layout {
  std::string_view type;
  std::size_t fixed;
  std::size_t per_entry = 0;
};

constexpr std::array<Layout, 9> known_layouts{{{"qq", 49, 16},
                                               {"eq", 43},
                                               {"ce", 59},
                                               {"xq", 31},
                                               {"xk", 37},
                                               {"EN", 49},
                                               {"XN", 36},
                                               {"SU", 76},
                                               {"SC", 37, 15}}};

/// Enough of a body to hold a member's id or the exchange's time.
constexpr std::size_t telling_body_bytes = 8;

std::size_t packet_length(std::string_view bytes) {
  return length_bytes + load_little<std::uint16_t>(bytes.data());
}

bool has_known_length(std::string_view type, std::size_t body_length) {
  // Later versions add fields at the end.
  constexpr std::size_t max_growth = 32;
  constexpr std::size_t max_entries = 255;
  return std::any_of(known_layouts.begin(), known_layouts.end(), [&](const Layout& layout) {
    return layout.type == type && body_length >= layout.fixed &&
           body_length <= layout.fixed + layout.per_entry * max_entries + max_growth;
  });
}

/// Members' types are in lower case, and have an MPID after the client's id. The exchange's start with a
/// time.
bool has_likely_start(std::string_view type, std::string_view body) {
  if (type[0] <= 'Z') {
    const Duration time_of_day(load_little<std::int64_t>(body.data()));
    return time_of_day >= Duration{} && time_of_day < std::chrono::days(1);
  }
  const std::string_view mpid = trim(body.substr(4, 4));
  return !mpid.empty() && std::all_of(mpid.begin(), mpid.end(), absl::ascii_isalnum);
}

Match match_login(std::string_view bytes) {
  if (packet_length(bytes) != login_bytes) return Match::no;
  if (bytes.size() < login_protocol_offset + login_protocol.size()) return Match::too_short_to_tell;
  return bytes.substr(login_protocol_offset).starts_with(login_protocol) ? Match::yes : Match::no;
}

Match match_message(std::string_view bytes, std::size_t type_offset) {
  const std::size_t body_offset = type_offset + type_bytes;
  if (packet_length(bytes) < body_offset) return Match::no;
  if (bytes.size() < body_offset + telling_body_bytes) return Match::too_short_to_tell;
  const std::string_view type = bytes.substr(type_offset, type_bytes);
  const bool likely = has_known_length(type, packet_length(bytes) - body_offset) &&
                      has_likely_start(type, bytes.substr(body_offset));
  return likely ? Match::yes : Match::no;
}

}  // namespace

Match match_start(std::string_view bytes) {
  if (bytes.size() < header_bytes) return Match::too_short_to_tell;
  switch (bytes[length_bytes]) {
    case 'L':
      return match_login(bytes);
    case 'U':
      return match_message(bytes, header_bytes);
    case 'S':
      return match_message(bytes, header_bytes + sequence_bytes);
    default:
      return Match::no;
  }
}

bool is_other_login(std::string_view bytes) {
  return bytes.size() >= login_bytes && bytes[length_bytes] == 'L' && packet_length(bytes) == login_bytes &&
         bytes.substr(0, login_bytes).find(login_protocol) == std::string_view::npos;
}

Frame frame(std::string_view bytes) {
  if (bytes.size() < header_bytes) return {Frame::Kind::incomplete};
  const std::size_t length = packet_length(bytes);
  if (length < header_bytes || !absl::ascii_isalnum(static_cast<unsigned char>(bytes[length_bytes]))) {
    return {Frame::Kind::garbled};
  }
  return {length <= bytes.size() ? Frame::Kind::message : Frame::Kind::incomplete, length};
}

std::optional<Payload> read_packet(std::string_view packet) {
  FieldReader fields(packet);
  fields.skip(length_bytes);
  const char kind = fields.letter();
  if (kind != 'U' && kind != 'S') return std::nullopt;
  const std::uint64_t sequence = kind == 'S' ? fields.integer<std::uint64_t>() : 0;
  return Payload{sequence, fields.bytes(fields.remaining())};
}

}  // namespace tapewatch::mei
