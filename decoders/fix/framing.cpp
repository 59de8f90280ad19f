#include "decoders/fix/framing.hpp"

#include <algorithm>

#include "decoders/fix/fields.hpp"
#include "model/text.hpp"

namespace tapewatch::fix {
namespace {

// In a pattern, # is any digit and | is SOH.
constexpr std::string_view version_4_pattern = "8=FIX.#.#|9=#";
constexpr std::string_view version_5_pattern = "8=FIXT.#.#|9=#";
constexpr std::string_view trailer_pattern = "|10=###|";

Match match_pattern(std::string_view bytes, std::string_view pattern) {
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (i == bytes.size()) return Match::too_short_to_tell;
    const char wanted = pattern[i] == '|' ? soh : pattern[i];
    if (wanted == '#' ? bytes[i] < '0' || bytes[i] > '9' : bytes[i] != wanted) return Match::no;
  }
  return Match::yes;
}

bool ends_with_trailer(std::string_view bytes) {
  return bytes.size() >= trailer_pattern.size() &&
         match_pattern(bytes.substr(bytes.size() - trailer_pattern.size()), trailer_pattern) == Match::yes;
}

/// The length of the whole message by tag 9, or 0 if that cannot be read.
std::size_t stated_length(std::string_view bytes) {
  FieldCursor cursor(bytes);
  cursor.advance();
  if (cursor.advance() != FieldCursor::Step::field) return 0;
  const auto body = static_cast<std::size_t>(parse_integer(cursor.field().value).value_or(0));
  if (body == 0 || body > max_message_length) return 0;
  return bytes.size() - cursor.rest().size() + body + trailer_pattern.size() - 1;
}

Frame frame_by_fields(std::string_view bytes) {
  FieldCursor cursor(bytes);
  FieldCursor::Step step = cursor.advance();
  while (step == FieldCursor::Step::field) {
    if (cursor.field().tag == Tag::checksum)
      return {Frame::Kind::message, bytes.size() - cursor.rest().size()};
    step = cursor.advance();
    if (step == FieldCursor::Step::field && cursor.field().tag == Tag::begin_string)
      return {Frame::Kind::garbled};
  }
  const bool hopeless = step == FieldCursor::Step::garbled || bytes.size() == max_message_length;
  return {hopeless ? Frame::Kind::garbled : Frame::Kind::incomplete};
}

}  // namespace

Match match_start(std::string_view bytes) {
  return std::max(match_pattern(bytes, version_4_pattern), match_pattern(bytes, version_5_pattern));
}

Frame frame(std::string_view bytes) {
  const Match start = match_start(bytes);
  if (start != Match::yes) return {start == Match::no ? Frame::Kind::garbled : Frame::Kind::incomplete};
  bytes = bytes.substr(0, max_message_length);
  const std::size_t length = stated_length(bytes);
  if (length <= bytes.size() && ends_with_trailer(bytes.substr(0, length)))
    return {Frame::Kind::message, length};
  const bool more_to_come =
      length > bytes.size() && length <= max_message_length && !ends_with_trailer(bytes);
  return more_to_come ? Frame{Frame::Kind::incomplete} : frame_by_fields(bytes);
}

}  // namespace tapewatch::fix
