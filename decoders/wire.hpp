#pragma once

#include <bit>
#include <concepts>
#include <cstring>
#include <string_view>
#include <type_traits>

#include "model/error.hpp"
#include "model/text.hpp"

// Integers and text from wire bytes, whatever their alignment.

namespace tapewatch {

static_assert(std::endian::native == std::endian::little, "x86-64 and ARM64 are little-endian");

/// Unchecked: the caller has made sure of the length.
template <std::integral Integer>
Integer load_little(const char* bytes) {
  Integer value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

/// Unchecked: the caller has made sure of the length.
template <std::unsigned_integral Integer>
Integer load_big(const char* bytes) {
  const auto value = load_little<Integer>(bytes);
  if constexpr (sizeof value == 2) return __builtin_bswap16(value);
  if constexpr (sizeof value == 4) return __builtin_bswap32(value);
  if constexpr (sizeof value == 8) return static_cast<Integer>(__builtin_bswap64(value));
  return value;
}

/// Reads the fields of a message in order. Throws Malformed at its end.
class FieldReader {
 public:
  explicit FieldReader(std::string_view message) : rest_(message) {}

  std::string_view bytes(std::size_t length) {
    if (length > rest_.size()) throw Malformed("the message is shorter than its layout");
    const std::string_view field = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return field;
  }
  /// Without its padding.
  std::string_view text(std::size_t length) { return trim(bytes(length)); }
  char letter() { return bytes(1)[0]; }
  void skip(std::size_t length) { bytes(length); }

  /// Little-endian.
  template <std::integral Integer>
  Integer integer() {
    return load_little<Integer>(bytes(sizeof(Integer)).data());
  }

  template <std::unsigned_integral Integer>
  Integer big_endian() {
    return load_big<Integer>(bytes(sizeof(Integer)).data());
  }

  std::size_t remaining() const { return rest_.size(); }

 private:
  std::string_view rest_;
};

}  // namespace tapewatch
