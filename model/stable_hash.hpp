#pragma once

#include <cstdint>
#include <string_view>

namespace tapewatch {

/// FNV-1a, mixed. Shards on different machines and versions must agree, so no library's hash will do.
constexpr std::uint64_t stable_hash(std::string_view text, std::uint64_t hash = 0xcbf29ce484222325) {
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 32;
}

}  // namespace tapewatch
