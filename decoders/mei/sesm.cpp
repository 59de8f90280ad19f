#include "decoders/mei/sesm.hpp"

#include <algorithm>
#include <array>
#include <span>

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

constexpr std::array<Layout, 11> request_layouts{{{"qq", 49, 16},
                                                  {"qm", 21, 16},
                                                  {"QM", 9, 13},
                                                  {"eq", 43},
                                                  {"EQ", 31},
                                                  {"ce", 59},
                                                  {"CE", 51},
                                                  {"xq", 31},
                                                  {"XQ", 19},
                                                  {"xk", 37},
                                                  {"XK", 29}}};
constexpr std::array<Layout, 8> notification_layouts{
    {{"EN", 49}, {"XN", 36}, {"SU", 76}, {"SC", 37, 15}, {"QP", 24}, {"QC", 24}, {"SN", 18}, {"UN", 29}}};

/// Enough of a body to hold a member's id or the exchange's time.
constexpr std::size_t telling_body_bytes = 8;

std::size_t packet_length(std::string_view bytes) {
  return length_bytes + load_little<std::uint16_t>(bytes.data());
}

bool has_known_length(std::span<const Layout> known_layouts, std::string_view type, std::size_t body_length) {
  // Later versions add fields at the end.
  constexpr std::size_t max_growth = 32;
  constexpr std::size_t max_entries = 255;
  return std::any_of(known_layouts.begin(), known_layouts.end(), [&](const Layout& layout) {
    return layout.type == type && body_length >= layout.fixed &&
           body_length <= layout.fixed + layout.per_entry * max_entries + max_growth;
  });
}

bool starts_with_time(std::string_view body) {
  const Duration time_of_day(load_little<std::int64_t>(body.data()));
  return time_of_day >= Duration{} && time_of_day < std::chrono::days(1);
}

bool starts_with_id_and_mpid(std::string_view body) {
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
  const std::size_t length = packet_length(bytes) - body_offset;
  const std::string_view body = bytes.substr(body_offset);
  const bool likely = (has_known_length(request_layouts, type, length) && starts_with_id_and_mpid(body)) ||
                      (has_known_length(notification_layouts, type, length) && starts_with_time(body));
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

bool is_request(std::string_view type) {
  return std::ranges::count(request_layouts, type, &Layout::type) > 0;
}

bool is_notification(std::string_view type) {
  return std::ranges::count(notification_layouts, type, &Layout::type) > 0;
}

bool is_login(std::string_view packet) { return packet.size() > length_bytes && packet[length_bytes] == 'L'; }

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
