#pragma once

#include <string>
#include <string_view>

#include <iconv.h>

namespace tapewatch::text {

/// Converts one encoding to UTF-8, piece by piece. What cannot be converted becomes U+FFFD.
class Transcoder {
 public:
  /// `encoding` is iconv's name for it, and `unit_bytes` the size of its code unit.
  Transcoder(const char* encoding, std::size_t unit_bytes);
  ~Transcoder();
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;

  /// Appends to `out`, and keeps a character that the piece cuts in two for the next call.
  void convert(std::string_view piece, std::string& out);
  void finish(std::string& out);

 private:
  iconv_t converter_;
  std::size_t unit_bytes_;
  std::string pending_;
};

struct WideEncoding {
  const char* name = nullptr;
  std::size_t unit_bytes = 1;
};

/// UTF-16 or UTF-32, by the byte-order mark or the zeros beside ASCII letters. Else it has no name.
WideEncoding detect_wide_encoding(std::string_view head);

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

bool is_utf8(std::string_view text);

/// The text itself if it is UTF-8, else its reading as Windows-1252.
std::string to_utf8(std::string_view text);

/// Whether trim_cell() surely has nothing to do.
constexpr bool is_trimmed(std::string_view text) {
  const auto is_plain = [](char c) { return c > ' ' && c < '\x7f'; };
  return text.empty() || (is_plain(text.front()) && is_plain(text.back()));
}
/// As trim(), and without no-break spaces, byte-order marks and the end-of-file mark of DOS.
std::string_view trim_cell(std::string_view text);

/// With plain spaces for tabs and no-break spaces.
std::string with_plain_spaces(std::string_view text);

/// The same for names that differ only in case, in any alphabet, or in their spaces. The name is UTF-8.
std::wstring comparable_name(const std::string& name);

/// Whether the bytes hold what no text does. A hole of zeros at the start, as a rotated log can have, is
/// text.
bool looks_binary(std::string_view bytes);

/// Letters and digits only, in lower case: the same for "Bid Size", "BidSize" and "bid_size".
std::string folded(std::string_view name);

}  // namespace tapewatch::text
