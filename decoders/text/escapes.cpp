#include "decoders/text/escapes.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include <fmt/core.h>

#include "decoders/text/encoding.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

constexpr std::size_t byte_escape_length = 4;

bool is_printable_ascii(char c) { return c >= ' ' && c < '\x7f'; }

/// The byte that the escape at the front stands for. Letters and digits are never escaped.
std::optional<char> escaped_byte(std::string_view text) {
  if (text.size() < byte_escape_length || !text.starts_with("\\x")) return std::nullopt;
  unsigned char byte = 0;
  const char* end = text.data() + byte_escape_length;
  if (std::from_chars(text.data() + 2, end, byte, 16).ptr != end) return std::nullopt;
  if (byte > ' ' && byte < 0x7f && byte != '\\') return std::nullopt;
  return static_cast<char>(byte);
}

unsigned code_point(std::string_view character) {
  unsigned value = static_cast<unsigned char>(character[0]) & (0xffU >> character.size());
  for (const char c : character.substr(1)) value = value << 6 | (static_cast<unsigned char>(c) & 0x3fU);
  return value;
}

}  // namespace

bool needs_no_escapes(std::string_view text) {
  return !text.starts_with(' ') && !text.ends_with(' ') &&
         std::all_of(text.begin(), text.end(), [](char c) { return is_printable_ascii(c) && c != '\\'; });
}

std::string escape_bytes(std::string_view text) {
  std::string escaped;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t length = utf8_character_length(rest);
    const std::string_view character = rest.substr(0, std::max<std::size_t>(length, 1));
    const bool at_an_end = rest.size() == text.size() || rest.size() == character.size();
    if (length == 0 || escaped_byte(rest) || (at_an_end && trim_cell(character).empty())) {
      for (const char c : character) escaped += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    } else {
      escaped += character;
    }
    rest.remove_prefix(character.size());
  }
  return escaped;
}

std::string unescape_bytes(std::string_view text) {
  if (text.find('\\') == std::string_view::npos) return std::string(text);
  std::string bytes;
  while (!text.empty()) {
    const std::optional<char> byte = escaped_byte(text);
    bytes += byte.value_or(text.front());
    text.remove_prefix(byte ? byte_escape_length : 1);
  }
  return bytes;
}

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  while (!text.empty()) {
    const std::size_t length = is_printable_ascii(text.front()) ? 1 : utf8_character_length(text);
    const std::string_view character = text.substr(0, std::max<std::size_t>(length, 1));
    if (is_printable_ascii(text.front())) {
      if (text.front() == '"' || text.front() == '\\') out += '\\';
      out += text.front();
    } else if (length == 0) {
      out.append("\\").append(printable(character));
    } else if (printable(character) == character) {
      out += character;
    } else {
      out += fmt::format("\\u{:04x}", code_point(character));
    }
    text.remove_prefix(character.size());
  }
  out += '"';
}

}  // namespace tapewatch::text
