#include "replay/sources/waiting_events.hpp"

#include "tests/support/catch.hpp"

namespace tapewatch::test {

TEST_CASE("waiting events leave in order of time, and then of arrival") {
  WaitingEvents waiting;
  std::uint64_t arrivals = 0;
  const auto add = [&](std::initializer_list<int> times) {
    for (const int time : times)
      waiting.on_event({.time = Timestamp(Duration(time)), .source = {0, ++arrivals}});
  };
  const auto expect = [&](std::initializer_list<std::uint64_t> records) {
    for (const std::uint64_t record : records) {
      const Timestamp next = waiting.next_time();
      const Event event = waiting.take_next();
      CHECK(event.time == next);
      CHECK(event.source.record == record);
    }
  };
  add({20, 30, 20, 10, 30, 20});
  CHECK(waiting.bytes_held() == 6 * sizeof(Event));
  expect({4, 1, 3});
  add({5, 20, 30});
  expect({7, 6, 8, 2, 5, 9});
  CHECK(waiting.next_time() == never);
  add({1});
  expect({10});
}

}  // namespace tapewatch::test
