#include "decoders/byte_sum.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace tapewatch {

// Sixteen bytes at a time, with instructions that every x86-64 and ARM64 processor has.
std::uint32_t sum_of_bytes(std::string_view bytes) {
  std::uint32_t sum = 0;
  std::size_t at = 0;
#if defined(__SSE2__)
  const __m128i zero = _mm_setzero_si128();
  __m128i halves = zero;
  for (; at + 16 <= bytes.size(); at += 16) {
    const __m128i chunk = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes.data() + at));
    halves = _mm_add_epi64(halves, _mm_sad_epu8(chunk, zero));
  }
  if (at > 0) {
    // The last sixteen bytes, less those already summed.
    const __m128i tail = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes.data() + bytes.size() - 16));
    const __m128i from_end = _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m128i unsummed = _mm_cmplt_epi8(from_end, _mm_set1_epi8(static_cast<char>(bytes.size() - at)));
    halves = _mm_add_epi64(halves, _mm_sad_epu8(_mm_and_si128(tail, unsummed), zero));
    at = bytes.size();
  }
  sum = static_cast<std::uint32_t>(_mm_cvtsi128_si32(_mm_add_epi64(halves, _mm_srli_si128(halves, 8))));
#elif defined(__aarch64__)
  for (; at + 16 <= bytes.size(); at += 16) {
    sum += vaddlvq_u8(vld1q_u8(reinterpret_cast<const std::uint8_t*>(bytes.data() + at)));
  }
#endif
  for (; at < bytes.size(); ++at) sum += static_cast<unsigned char>(bytes[at]);
  return sum;
}

}  // namespace tapewatch
