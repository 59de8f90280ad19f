#pragma once

#include <string>
#include <string_view>

namespace tapewatch::test {

/// Latin-1 text as UTF-16, with no byte-order mark.
inline std::string utf16_le(std::string_view latin1) {
  std::string wide;
  for (const char c : latin1) wide += {c, '\0'};
  return wide;
}

inline std::string utf16_be(std::string_view latin1) {
  std::string wide;
  for (const char c : latin1) wide += {'\0', c};
  return wide;
}

}  // namespace tapewatch::test
