// Runs the target that FUZZ_TARGET names. One program for them all is built and linted many times faster.

#include <cstdlib>

#include "tests/fuzz/target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("FUZZ_TARGET");
  static const auto target = tapewatch::fuzz::Target::all().at(name != nullptr ? name : "");
  return target(data, size);
}
