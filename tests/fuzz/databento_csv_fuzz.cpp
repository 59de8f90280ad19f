// Databento's CSV, which its seeds lead to.

#include "tests/fuzz/tick_fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return tapewatch::fuzz::read_ticks(data, size);
}
