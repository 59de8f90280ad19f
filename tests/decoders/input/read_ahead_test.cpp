#include "decoders/input/read_ahead.hpp"

#include <chrono>

#include "model/error.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

/// Gives "1,", "2," and so on, a piece each.
struct CountingSource {
  int last = 0;
  bool fails_at_end = false;
  int given = 0;

  std::size_t operator()(std::span<char> buffer) {
    if (given < last) return (std::to_string(++given) + ',').copy(buffer.data(), buffer.size());
    if (fails_at_end) throw Error("the disk failed");
    return 0;
  }
};

std::string counted_to(int last) {
  std::string text;
  for (int number = 1; number <= last; ++number) text += std::to_string(number) + ',';
  return text;
}

void take_all(ReadAhead& ring, std::string& taken, std::chrono::microseconds pause = {}) {
  for (std::string_view piece; !(piece = ring.next()).empty(); taken += piece)
    std::this_thread::sleep_for(pause);
}

}  // namespace

TEST_CASE("Every piece is taken and inspected once and in order, whichever thread is the slower",
          "[threads]") {
  const std::chrono::microseconds taking(GENERATE(0, 50));
  const std::chrono::microseconds inspecting(GENERATE(0, 50));
  const int pieces = GENERATE(0, 1, 16, 17, 300);
  std::string inspected;
  ReadAhead ring(CountingSource{pieces}, [&](std::string_view piece) {
    std::this_thread::sleep_for(inspecting);
    inspected += piece;
  });
  std::string taken;
  take_all(ring, taken, taking);
  CHECK(taken == counted_to(pieces));
  CHECK(inspected == taken);
  CHECK(ring.next().empty());
}

TEST_CASE("A failure to read is thrown after the pieces before it", "[threads]") {
  const int pieces = GENERATE(0, 3, 40);
  ReadAhead ring(CountingSource{pieces, true});
  std::string taken;
  CHECK_THROWS_WITH(take_all(ring, taken), "the disk failed");
  CHECK(taken == counted_to(pieces));
}

TEST_CASE("A failure to inspect is thrown before the end is reported", "[threads]") {
  const std::string failing = GENERATE("1,", "40,");
  ReadAhead ring(CountingSource{40}, [&](std::string_view piece) {
    if (piece == failing) throw Error("the digest failed");
  });
  std::string taken;
  CHECK_THROWS_WITH(take_all(ring, taken), "the digest failed");
}

TEST_CASE("A ring that is left early stops reading", "[threads]") {
  CountingSource source{1000};
  {
    ReadAhead ring(std::ref(source));
    CHECK(ring.next() == "1,");
  }
  CHECK(source.given <= 16);
}

}  // namespace tapewatch::test
