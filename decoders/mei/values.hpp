#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "decoders/wire.hpp"

// Fields that several MEI messages have. The readers throw Malformed.

namespace tapewatch::mei {

[[noreturn]] inline void refuse(char code, std::string_view expected) {
  throw Malformed(in_quotes({&code, 1}).append(" is not ").append(expected));
}

inline std::string read_mpid(FieldReader& fields) {
  const std::string_view mpid = fields.text(4);
  if (mpid.empty()) throw Malformed("the MPID is blank");
  return std::string(mpid);
}

inline std::string read_id(FieldReader& fields) { return std::to_string(fields.integer<std::uint32_t>()); }

/// Empty for zero, which stands for none.
inline std::string read_optional_id(FieldReader& fields) {
  const auto id = fields.integer<std::uint32_t>();
  return id == 0 ? std::string() : std::to_string(id);
}

}  // namespace tapewatch::mei
