#include "decoders/recent_keys.hpp"

#include "tests/support/catch.hpp"

namespace tapewatch {

TEST_CASE("recent keys keep between one and two capacities") {
  RecentKeys keys(3);
  CHECK(keys.empty());
  const bool asks_meanwhile = GENERATE(false, true);
  for (int number = 1; number <= 7; ++number) {
    if (asks_meanwhile) CHECK_FALSE(keys.contains(keys.key(number)));
    keys.add(keys.key(number));
    CHECK_FALSE(keys.empty());
  }
  for (int number = 1; number <= 8; ++number) {
    CAPTURE(number);
    CHECK(keys.contains(keys.key(number)) == (number >= 4 && number <= 7));
  }
}

TEST_CASE("a key depends on where its parts divide") {
  RecentKeys keys;
  keys.add(keys.key("BD1", "23"));
  CHECK(keys.contains(keys.key("BD1", "23")));
  CHECK_FALSE(keys.contains(keys.key("BD12", "3")));
}

}  // namespace tapewatch
