#include "tests/replay/merged.hpp"

// What shares the home venue's and OPRA's formats, and must not be replayed.

namespace tapewatch::test {
namespace {

constexpr std::int64_t minute_ms = 60'000;

std::string sessions_of(const Merged& merged) {
  std::string text;
  for (const Event& event : merged.events) {
    if (is_quotation(event.body)) text += name(event.session).front();
  }
  return text;
}

std::string tom_state(const std::string& version) {
  return "S" + little_endian(0, 4) + (version + "     ").substr(0, 8) + little_endian(1, 4) + "S";
}

/// Product 7 is a 50 call.
std::string tom_series(const std::string& root) {
  return "P" + little_endian(0, 4) + little_endian(7, 4) + root + "        " + root + "   20230421" +
         little_endian(500'000, 4) + "C09:30:0016:00:00NNAPPE" + std::string(12, '\0');
}

std::string mach_run(const std::vector<std::string>& messages, char session = 1, std::uint32_t second = 0) {
  std::string packets = mach_packet(0, "", 1, session) + mach_packet(1, mach_second(second), 3, session);
  for (std::uint64_t sequence = 2; const std::string& each : messages)
    packets += mach_packet(sequence++, each, 3, session);
  return packets;
}

std::string quoted_series(const Merged& merged) {
  std::string text;
  for (const Quote& quote : merged.bodies<Quote>())
    text += to_string(quote.instrument).substr(0, 3) +
            std::to_string(quote.sides.bid.value_or(Level{}).size) + " ";
  return text;
}

}  // namespace

TEST_CASE("A test symbol's quotes are marked as tests, and its neighbours' are not") {
  const auto [root, session] = GENERATE(table<std::string, std::string>(
      {{"ZVV ", "t"}, {"CBO ", "t"}, {"01A ", "t"}, {"12Z ", "t"}, {"13Z ", "r"}, {"CBOE", "r"}}));
  const std::string quote = opra_quote(2).replace(12, 4, root);
  CHECK(sessions_of(merge_frames({sent(line_a, {1, 0, {opra_quote(1), quote, opra_quote(3)}})})) ==
        "r" + session + "r");
}

TEST_CASE("All that follows End of Day is a test, until the next date") {
  const auto at = [](std::uint32_t sequence, std::int64_t minutes, const std::string& message) {
    return sent(line_a, {sequence, minutes * minute_ms, {message}});
  };
  CHECK(sessions_of(merge_frames({at(1, 0, opra_quote(1)), at(2, 450, opra_control('J')),
                                  at(0, 460, opra_control('C')), at(1, 461, opra_quote(2)),
                                  at(0, 1000, opra_control('C')), at(1, 1440, opra_quote(3))})) == "rtr");
  // 18:14 and 18:15, in a capture that began too late to show it.
  CHECK(sessions_of(merge_frames({at(1, 494, opra_quote(1)), at(2, 495, opra_quote(2))})) == "rt");
}

TEST_CASE("OPRA's playback groups are skipped") {
  const Merged merged =
      merge_frames({sent(line_a, {1, 0, {opra_quote(1)}}),
                    sent(GENERATE("224.0.205.1:47001", "224.0.207.96:47096"), {2, 0, {opra_quote(2)}})});
  CHECK(merged.quotes() == Sizes{1});
  CHECK(merged.skipped("opra_playback") == 1);
}

TEST_CASE("A channel of another MIAX exchange is left out, and named") {
  const auto [home, first, second, quotes, left_out] =
      GENERATE(table<Venue, std::string, std::string, std::string, std::string>({
          {Venue::emerald, "TOM1.3", "TOM2.5", "AAA1 ", "239.2.0.1"},
          {Venue::emerald, "TOM2.5", "TOM1.3", "BBB2 ", "239.1.0.1"},
          {Venue::emerald, "TOM1.3", "PLF1.2", "AAA1 ", "239.2.0.1"},
          {Venue::emerald, "TOM1.3", "TOM1.2", "AAA1 ", "239.2.0.1"},
          {Venue::miax, "TOM1.3", "TOM2.5", "BBB2 ", "239.1.0.1"},
      }));
  Settings settings;
  settings.venue = home;
  const Merged merged =
      merge_frames({sent("239.1.0.1:1", 0, mach_run({tom_state(first), tom_series("AAA"), tom_bid(1, 10)})),
                    sent("239.2.0.1:2", 0, mach_run({tom_state(second), tom_series("BBB"), tom_bid(2, 10)}))},
                   settings);
  CHECK(quoted_series(merged) == quotes);
  CHECK_THAT(merged.warnings, contains("the channel " + left_out));
}

TEST_CASE("A new session voids its channel's ids and quotes, and may number them anew") {
  const auto [renewed, quotes] = GENERATE(table<std::vector<std::string>, std::string>(
      {{{tom_bid(2)}, "AAA1 AAA0 pro2 "}, {{tom_series("BBB"), tom_bid(2)}, "AAA1 AAA0 BBB2 "}}));
  const Merged merged = merge_frames({sent("239.1.0.1:1", 0, mach_run({tom_series("AAA"), tom_bid(1)})),
                                      sent("239.1.0.1:1", 5000, mach_run(renewed, 2, 5))});
  CHECK(quoted_series(merged) == quotes);
  CHECK(merged.warnings.empty());
}

}  // namespace tapewatch::test
