#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "decoders/byte_stream.hpp"
#include "decoders/text/encoding.hpp"

namespace tapewatch::text {

/// The most that one row of a text file may take.
inline constexpr std::size_t max_row_bytes = 1 << 20;
inline constexpr std::size_t max_row_lines = 200;

constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// Of the line end that starts the text, which is otherwise empty.
constexpr std::size_t line_end_length(std::string_view text) {
  return text.starts_with("\r\n") ? 2 : text.empty() ? 0 : 1;
}

/// The text up to its first line end.
std::string_view first_line(std::string_view text);

/// Content that is already in memory.
class StringStream : public ByteStream {
 public:
  explicit StringStream(std::string_view content) : content_(content) {}
  std::string_view next() override { return std::exchange(content_, {}); }

 private:
  std::string_view content_;
};

/// A moving view of a text input, with UTF-16 and UTF-32 turned to UTF-8. Lines end in LF, CRLF or CR.
class TextWindow {
 public:
  explicit TextWindow(ByteStream& content);

  /// What comes next: more than max_row_bytes, or else all that is left. Valid until the next
  /// call of ahead() or skip_line().
  std::string_view ahead();
  void advance(std::size_t bytes);
  /// The same, for bytes that are known to be some text and then one line end.
  void advance_one_line(std::size_t bytes) {
    position_ += bytes;
    previous_ = buffer_[position_ - 1];
    ++line_;
  }
  /// Moves past the next line end, however far it is.
  void skip_line();

  /// The line that comes next, counted from 1.
  std::uint64_t line() const { return line_; }
  /// Such as "UTF-16LE". Empty for UTF-8 and code pages.
  std::string_view wide_encoding() const { return wide_encoding_; }

 private:
  void fill();

  ByteStream& content_;
  std::optional<Transcoder> transcoder_;
  std::string_view wide_encoding_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::uint64_t line_ = 1;
  char previous_ = '\0';
  bool ended_ = false;
};

}  // namespace tapewatch::text
