#include "decoders/text/record_sorter.hpp"

#include <algorithm>
#include <random>
#include <tuple>

#include "tests/support/catch.hpp"

namespace tapewatch::test::sorting {
namespace {

TEST_CASE("records come out by time, input and arrival, whatever the memory") {
  using Entry = std::tuple<Timestamp, InputId, std::uint64_t, std::string>;
  const std::size_t memory_bytes = GENERATE(as<std::size_t>(), 1, 3000, 1 << 24);
  const std::uint64_t disorder = GENERATE(as<std::uint64_t>(), 1, 300);
  std::mt19937_64 random(7);
  text::RecordSorter sorter(memory_bytes);
  std::vector<Entry> expected;
  for (InputId input = 0; input < 3; ++input) {
    for (std::uint64_t record = 1; record <= 700; ++record) {
      const Timestamp time = from_epoch_ns(static_cast<std::int64_t>(record / 10 + random() % disorder));
      const std::string bytes(record % 100 == 0 ? 10'000 : random() % 20, static_cast<char>(record));
      sorter.add({time, {input, record}, bytes});
      expected.emplace_back(time, input, record, bytes);
    }
  }
  std::sort(expected.begin(), expected.end());

  std::vector<Entry> sorted;
  for (; const auto* record = sorter.front(); sorter.pop()) {
    sorted.emplace_back(record->time, record->source.input, record->source.record, record->bytes);
  }
  CHECK((sorted == expected));
}

}  // namespace
}  // namespace tapewatch::test::sorting
