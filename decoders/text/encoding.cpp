#include "decoders/text/encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cwctype>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "decoders/text/utf8_locale.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

constexpr std::string_view replacement_character = "\ufffd";
constexpr std::string_view no_break_space = "\u00a0";

}  // namespace

Transcoder::Transcoder(const char* encoding, std::size_t unit_bytes)
    : converter_(iconv_open("UTF-8", encoding)), unit_bytes_(unit_bytes) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw Error(fmt::format("this system cannot convert {} text; save the file as UTF-8", encoding));
  }
}

Transcoder::~Transcoder() { iconv_close(converter_); }

void Transcoder::convert(std::string_view piece, std::string& out) {
  pending_ += piece;
  char* from = pending_.data();
  std::size_t left = pending_.size();
  std::array<char, 16'384> chunk;
  while (left > 0) {
    char* to = chunk.data();
    std::size_t room = chunk.size();
    const int fault = iconv(converter_, &from, &left, &to, &room) == static_cast<std::size_t>(-1) ? errno : 0;
    out.append(chunk.data(), to);
    if (fault == EINVAL) break;
    if (fault == EILSEQ) {
      out += replacement_character;
      from += std::min(unit_bytes_, left);
      left -= std::min(unit_bytes_, left);
    }
  }
  pending_.erase(0, pending_.size() - left);
}

void Transcoder::finish(std::string& out) {
  if (!pending_.empty()) out += replacement_character;
  pending_.clear();
}

WideEncoding detect_wide_encoding(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xff\xfe\0\0"sv)) return {"UTF-32LE", 4};
  if (head.starts_with("\0\0\xfe\xff"sv)) return {"UTF-32BE", 4};
  if (head.starts_with("\xff\xfe")) return {"UTF-16LE", 2};
  if (head.starts_with("\xfe\xff")) return {"UTF-16BE", 2};

  const std::size_t pairs = std::min<std::size_t>(head.size() / 2, 64);
  const auto mostly_zero_at = [&](std::size_t half) {
    std::size_t count = 0;
    for (std::size_t at = 0; at < 2 * pairs; at += 2) {
      if (head[at + half] == '\0' && head[at + 1 - half] != '\0') ++count;
    }
    return 2 * count > pairs;
  };
  if (mostly_zero_at(1)) return {"UTF-16LE", 2};
  if (mostly_zero_at(0)) return {"UTF-16BE", 2};
  return {};
}

bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const bool ascii = static_cast<unsigned char>(text[at]) < 0x80;
    const std::size_t length = ascii ? 1 : utf8_character_length(text.substr(at));
    if (length == 0) return false;
    at += length;
  }
  return true;
}

std::string to_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  std::string converted;
  Transcoder("WINDOWS-1252", 1).convert(text, converted);
  return converted;
}

std::string_view trim_cell(std::string_view text) {
  if (is_trimmed(text)) return text;
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text = trim(text);
    for (const std::string_view padding : {no_break_space, byte_order_mark, std::string_view("\x1a")}) {
      if (text.starts_with(padding)) text.remove_prefix(padding.size());
      if (text.ends_with(padding)) text.remove_suffix(padding.size());
    }
  }
  return text;
}

std::string with_plain_spaces(std::string_view text) {
  const auto is_odd = [](char c) { return c == '\t' || static_cast<unsigned char>(c) >= 0x80; };
  if (std::none_of(text.begin(), text.end(), is_odd)) return std::string(text);
  return absl::StrReplaceAll(std::string(text), {{"\t", " "}, {"\u00a0", " "}, {"\u202f", " "}});
}

std::wstring comparable_name(const std::string& name) {
  const Utf8Locale utf8;
  std::wstring letters(name.size(), L' ');
  const std::size_t count = std::mbstowcs(letters.data(), name.c_str(), letters.size());
  if (count > letters.size()) return {name.begin(), name.end()};
  constexpr std::wstring_view no_break_spaces = L"\u00a0\u2007\u202f";
  constexpr std::wstring_view unseen = L"\u00ad\u200b\u200c\u200d\u2060\ufeff";
  std::wstring key;
  bool is_after_space = false;
  for (const wchar_t letter : std::wstring_view(letters).substr(0, count)) {
    if (unseen.find(letter) != std::wstring_view::npos) continue;
    if (std::iswspace(static_cast<std::wint_t>(letter)) != 0 ||
        no_break_spaces.find(letter) != std::wstring_view::npos) {
      is_after_space = !key.empty();
      continue;
    }
    if (std::exchange(is_after_space, false)) key += L' ';
    key += static_cast<wchar_t>(std::towupper(static_cast<std::wint_t>(letter)));
  }
  return key;
}

bool looks_binary(std::string_view bytes) {
  bytes.remove_prefix(std::min(bytes.find_first_not_of('\0'), bytes.size()));
  // Texts have tabs, line ends, a terminal's colours, and the separators of FIX and of old systems.
  const auto is_odd = [](char c) {
    return (c >= '\0' && c < '\t' && c != '\x01') || (c > '\r' && c < '\x1a');
  };
  return std::ranges::count_if(bytes, is_odd) > 1;
}

std::string folded(std::string_view name) {
  std::string letters;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (absl::ascii_isalnum(byte)) letters += absl::ascii_tolower(byte);
  }
  return letters;
}

}  // namespace tapewatch::text
