// Writes one of the benchmark's loads. scripts/benchmark calls it.

#include <iostream>
#include <vector>

#include "samples/simulator/wire/capture_file.hpp"
#include "tests/bench/loads.hpp"

namespace {

using namespace tapewatch;

bool write_load(const std::vector<std::string>& words) {
  const auto count = [&](std::size_t at) { return std::stoull(words[at]); };
  const auto small = [&](std::size_t at) { return static_cast<std::uint32_t>(count(at)); };
  if (words.size() == 6 && words[0] == "opra") {
    encode::CaptureFile file(words[1]);
    generate(bench::OpraLoad{count(2), small(3), small(4), words[5] == "ab"},
             [&](Timestamp captured, std::string_view frame) { file.write(captured, frame); });
    file.close();
  } else if (words.size() == 5 && words[0] == "orders") {
    generate(bench::OrderLoad{count(2), small(3), small(4)}, words[1]);
  } else if (words.size() == 6 && words[0] == "vendor") {
    generate(bench::VendorLoad{words[2], count(3), small(4), words[5] == "symbol"}, words[1]);
  } else if (words.size() == 4 && words[0] == "store") {
    generate(bench::StoreLoad{count(2), count(3)}, words[1]);
  } else {
    return false;
  }
  return true;
}

}  // namespace

int main(int argc, char** argv) try {
  if (write_load({argv + 1, argv + argc})) return 0;
  std::cerr << "usage: write_load opra FILE MESSAGES SERIES HOT_PCT a|ab\n"
               "       write_load vendor FILE polygon|theta|dbn QUOTES SERIES time|symbol\n"
               "       write_load orders FOLDER ORDERS DEPTH STRATEGIES_PER_LEG\n"
               "       write_load store DATABASE ALERTS ORDER_EVENTS\n";
  return 2;
} catch (const std::exception& error) {
  std::cerr << "write_load: " << error.what() << '\n';
  return 1;
}
