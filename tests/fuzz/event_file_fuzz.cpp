#include <algorithm>
#include <cstdint>
#include <sstream>

#include "decoders/text/event_writer.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/fuzz/text_events.hpp"

// Whatever is read from an event file must be written so that it reads back the same.
static int fuzz_event_file(const std::uint8_t* data, std::size_t size) {
  using namespace tapewatch;
  const fuzz::TextEvents first({reinterpret_cast<const char*>(data), size});
  if (first.ledger.input(0).format.starts_with("FIX")) return 0;

  std::ostringstream file;
  EventWriter writer(file, size % 2 == 0 ? EventFormat::csv : EventFormat::jsonl, first.ledger);
  for (Event event : first.events) writer.on_event(std::move(event));
  const fuzz::TextEvents second(file.str());
  const auto same = [](const Event& a, const Event& b) {
    return a.time == b.time && a.feed == b.feed && a.session == b.session && a.body == b.body;
  };
  if (!std::equal(first.events.begin(), first.events.end(), second.events.begin(), second.events.end(),
                  same)) {
    std::abort();
  }
  return 0;
}

static const tapewatch::fuzz::Target event_file_target("event_file", fuzz_event_file);
