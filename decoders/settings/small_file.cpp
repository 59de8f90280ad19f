#include "decoders/settings/small_file.hpp"

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "decoders/text/text_window.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::settings {
namespace {

std::string read_stored_bytes(const std::string& path, std::size_t max_bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 65'536> chunk;
  while (file && bytes.size() <= max_bytes) {
    file.read(chunk.data(), chunk.size());
    bytes.append(chunk.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (bytes.size() > max_bytes) {
    throw UsageError(
        fmt::format("{}: larger than the limit of {} bytes", printable(path), with_commas(max_bytes)));
  }
  if (!file.eof()) throw UsageError(fmt::format("{}: {}", printable(path), std::strerror(errno)));
  return bytes;
}

}  // namespace

std::string read_small_file(const std::string& path, std::size_t max_bytes) {
  const std::string bytes = read_stored_bytes(path, max_bytes);
  text::StringStream stream(bytes);
  text::TextWindow window(stream);
  std::string content;
  for (std::string_view piece = window.ahead(); !piece.empty(); piece = window.ahead()) {
    content += piece;
    window.advance(piece.size());
  }
  absl::StrReplaceAll({{"\r\n", "\n"}, {"\r", "\n"}, {"\x1a", ""}}, &content);
  // Line by line, since a file that two editors have saved may mix encodings.
  std::string converted;
  for (std::string_view rest = content; !rest.empty();) {
    const std::string_view line = rest.substr(0, text::first_line(rest).size() + 1);
    converted += text::to_utf8(line);
    rest.remove_prefix(line.size());
  }
  return converted;
}

}  // namespace tapewatch::settings
