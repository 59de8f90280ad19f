#pragma once

#include <cstddef>
#include <cstdint>

// GCC drops a call that only prefetches unless it is inlined.

namespace tapewatch {

/// Asks for memory that will soon be used. It need not be mapped, and may be null.
[[gnu::always_inline]] inline void prefetch(const void* start, std::size_t bytes) {
  constexpr std::size_t cache_line_bytes = 64;
  if (start == nullptr) return;
  for (std::size_t at = 0; at < bytes; at += cache_line_bytes) {
    __builtin_prefetch(static_cast<const char*>(start) + at, 0, 2);
  }
}

/// For a buffer that is used from end to end, `bytes` at a time: keeps asking for what lies ahead. It
/// asks in fixed steps, because the end of a loop whose length varies is mispredicted.
[[gnu::always_inline]] inline void prefetch_beyond(const char* position, std::size_t bytes) {
  constexpr std::size_t step_bytes = 2048;
  const std::size_t into_step = reinterpret_cast<std::uintptr_t>(position) % step_bytes;
  if (into_step + bytes >= step_bytes) prefetch(position + (3 * step_bytes - into_step), step_bytes);
}

}  // namespace tapewatch
