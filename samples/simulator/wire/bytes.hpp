#pragma once

#include <array>
#include <cassert>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

// The encoders share no code with the decoders, so that each is a check on the other. They write what
// the program itself made up: a value that does not fit its field is a programmer's error.

namespace tapewatch::encode {

template <std::integral Field>
constexpr std::array<char, sizeof(Field)> big_endian(std::integral auto value) {
  assert(std::in_range<Field>(value));
  std::array<char, sizeof(Field)> bytes{};
  for (std::size_t i = 0; i < sizeof(Field); ++i) {
    bytes[sizeof(Field) - 1 - i] = static_cast<char>(static_cast<std::uint64_t>(value) >> (8 * i));
  }
  return bytes;
}

template <std::integral Field>
void put_big(std::string& out, std::integral auto value) {
  out.append(big_endian<Field>(value).data(), sizeof(Field));
}

/// Fills in a length or a checksum whose place was left open.
template <std::integral Field>
void patch_big(std::string& out, std::size_t offset, std::integral auto value) {
  for (const char byte : big_endian<Field>(value)) out[offset++] = byte;
}

template <std::integral Field>
void put_little(std::string& out, std::integral auto value) {
  const auto bytes = big_endian<Field>(value);
  for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) out.push_back(*byte);
}

/// Padded on the right with spaces.
inline void put_text(std::string& out, std::string_view text, std::size_t width) {
  assert(text.size() <= width);
  out.append(text).append(width - text.size(), ' ');
}

inline void put_reserved(std::string& out, std::size_t width) { out.append(width, '\0'); }

}  // namespace tapewatch::encode
