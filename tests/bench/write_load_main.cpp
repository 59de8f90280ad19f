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
  const auto capture = [&](const auto& load) {
    encode::CaptureFile file(words[1]);
    generate(load, [&](Timestamp captured, std::string_view frame) { file.write(captured, frame); });
    file.close();
  };
  if (words.size() == 6 && words[0] == "opra") {
    capture(bench::OpraLoad{count(2), small(3), small(4), words[5] == "ab"});
  } else if (words.size() == 6 && words[0] == "makers") {
    capture(bench::MakerLoad{count(2), small(3), small(4), small(5)});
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
               "       write_load makers FILE SIDES MAKERS SERIES SIDES_PER_MESSAGE\n"
               "       write_load vendor FILE polygon|theta|dbn QUOTES SERIES time|symbol\n"
               "       write_load orders FOLDER ORDERS DEPTH STRATEGIES_PER_LEG\n"
               "       write_load store DATABASE ALERTS ORDER_EVENTS\n";
  return 2;
} catch (const std::exception& error) {
  std::cerr << "write_load: " << error.what() << '\n';
  return 1;
}
