#include <algorithm>
#include <random>

#include "tests/decoders/mei/mei_packets.hpp"
#include "tests/decoders/tcp/tap.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::order_entry {
namespace {

using namespace std::chrono_literals;

/// Messages start at 0, 77 and 154, and end at 231.
std::string three_cancels() { return numbered_cancel(1) + numbered_cancel(2) + numbered_cancel(3); }
const Lines all_three_cancels{"cancel BD1 1", "cancel BD1 2", "cancel BD1 3"};

using ByteRange = std::pair<std::size_t, std::size_t>;

void send_ranges(Tap& tap, const std::string& stream, const std::vector<ByteRange>& ranges) {
  for (const auto& [begin, end] : ranges) tap.send(begin, stream.substr(begin, end - begin));
}

/// Ranges that cover a stream, some of them twice or overlapping, in any order.
std::vector<ByteRange> disordered_ranges(std::size_t length, std::mt19937& random) {
  std::vector<ByteRange> ranges;
  for (std::size_t begin = 0; begin < length; begin = ranges.back().second) {
    const std::size_t end = std::min(length, begin + 1 + random() % 90);
    if (random() % 3 == 0) ranges.emplace_back(begin - random() % (begin + 1), end);
    ranges.emplace_back(begin, end);
  }
  std::shuffle(ranges.begin(), ranges.end(), random);
  return ranges;
}

}  // namespace

TEST_CASE("TCP segments in any arrangement give the same messages") {
  struct Row {
    const char* fault;
    std::vector<ByteRange> ranges;
    const char* settled;
  };
  const std::vector<Row> rows{
      {"none", {{0, 77}, {77, 154}, {154, 231}}, "3 used, 0 duplicate, 1 skipped"},
      {"joined", {{0, 231}}, "1 used, 0 duplicate, 1 skipped"},
      {"split", {{0, 1}, {1, 12}, {12, 76}, {76, 230}, {230, 231}}, "5 used, 0 duplicate, 1 skipped"},
      {"swapped", {{154, 231}, {60, 154}, {0, 60}}, "3 used, 0 duplicate, 1 skipped"},
      {"resent", {{0, 100}, {0, 100}, {200, 231}, {200, 231}, {100, 200}}, "3 used, 2 duplicate, 1 skipped"},
      {"overlapping", {{0, 100}, {150, 231}, {160, 170}, {50, 155}}, "3 used, 1 duplicate, 1 skipped"},
  };
  for (const auto& [fault, ranges, settled] : rows) {
    CAPTURE(fault);
    Tap tap;
    tap.syn();
    send_ranges(tap, three_cancels(), ranges);
    CHECK(tap.lines() == all_three_cancels);
    CHECK(tap.finish() == settled);
    CHECK(tap.warnings.empty());
  }
}

TEST_CASE("seeded TCP disorder changes no event, with or without the SYN") {
  const std::string stream =
      GENERATE(three_cancels(), mei_login() + mei_equote("NA") + mei_heartbeat() + mei_equote("C "));
  Tap clean;
  clean.send(0, stream);
  clean.finish();
  REQUIRE(clean.events.size() >= 2);
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Tap tap;
    if (seed % 3 == 0) tap.syn();
    send_ranges(tap, stream, disordered_ranges(stream.size(), random));
    if (seed % 3 == 1) tap.syn();
    tap.finish();
    const InputAccount& input = tap.ledger.input(0);
    REQUIRE(tap.lines() == clean.lines());
    REQUIRE(tap.warnings.empty());
    REQUIRE(input.records == input.used + input.duplicates + input.skipped);
  }
}

TEST_CASE("a message is timed when the stream is whole up to its end") {
  Tap tap;
  tap.syn();
  send_ranges(tap, three_cancels(), {{0, 100}});
  tap.wait(5ms);
  send_ranges(tap, three_cancels(), {{154, 231}});
  CHECK(tap.sessions.earliest_held() == ten_am + 5ms);
  // A resend takes longer than input.reorder_ms.
  tap.wait(300ms);
  send_ranges(tap, three_cancels(), {{100, 154}});
  REQUIRE(tap.lines() == all_three_cancels);
  CHECK(tap.events[0].time == ten_am);
  CHECK(tap.events[1].time == ten_am + 305ms);
  CHECK(tap.events[2].time == ten_am + 305ms);
  CHECK(tap.events[1].source.record == 4);
  CHECK(tap.sessions.earliest_held() == never);
}

TEST_CASE("after a hole in a TCP stream, decoding resumes at the next message") {
  Tap tap;
  tap.syn();
  send_ranges(tap, three_cancels(), {{0, 77}, {77, 90}});
  tap.wait(5ms);
  send_ranges(tap, three_cancels(), {{120, 231}});
  tap.wait(1s);
  CHECK(tap.events.size() == 1);
  tap.wait(1ns);
  REQUIRE(tap.lines() == Lines{"cancel BD1 1", "gap of 30 from byte 91", "cancel BD1 3"});
  CHECK(tap.events[2].time == ten_am + 5ms);
  CHECK(tap.events[1].channel == tap.events[0].channel);
  CHECK(tap.warnings ==
        Lines{"members, record 4: TCP 10.0.0.1:40000 to 10.0.0.2:9878: a gap of 30 bytes, missing from "
              "the capture; decoding resumes at the next whole message"});
  const GapAccount gap = tap.ledger.accounts().gaps.at(0);
  CHECK(std::tuple(gap.channel, gap.count, gap.since, gap.time) ==
        std::tuple("BD1-EMLD", 30U, ten_am, ten_am + 5ms));
  CHECK(tap.counts().missing == 1);

  send_ranges(tap, three_cancels(), {{90, 120}, {0, 77}});
  CHECK(tap.finish() == "2 used, 1 duplicate, 3 skipped");
  CHECK(tap.skips() == Lines{"record tcp_no_payload 1", "record tcp_no_whole_message 1",
                             "record tcp_too_late 1", "message tcp_partial_message 1"});
  CHECK_FALSE(tap.ledger.input(0).damaged);
}

TEST_CASE("holes at either end of a TCP stream are reported") {
  Tap tap;
  tap.syn();
  send_ranges(tap, three_cancels(), {{77, 154}});
  tap.fin(231);
  tap.finish();
  CHECK(tap.lines() == Lines{"cancel BD1 2", "gap of 77 from byte 1", "gap of 77 from byte 155"});
}

TEST_CASE("a hole after hours of silence is still a hole") {
  Tap tap;
  tap.syn();
  send_ranges(tap, three_cancels(), {{0, 77}});
  tap.wait(8h);
  send_ranges(tap, three_cancels(), {{154, 231}});
  tap.finish();
  CHECK(tap.lines() == Lines{"cancel BD1 1", "gap of 77 from byte 78", "cancel BD1 3"});
}

TEST_CASE("a capture may start inside a message") {
  Tap tap;
  send_ranges(tap, three_cancels(), {{10, 30}, {30, 79}, {79, 231}});
  CHECK(tap.sessions.earliest_held() == ten_am);
  tap.wait(101ms);
  REQUIRE(tap.lines() == Lines{"cancel BD1 2", "cancel BD1 3"});
  CHECK(tap.events[0].time == ten_am);
  CHECK_THAT(tap.warnings.at(0), contains("passed over 67 bytes before the first whole message"));
  CHECK(tap.finish() == "2 used, 0 duplicate, 1 skipped");
}

TEST_CASE("a segment that the snap length cut is a hole, and damages the input") {
  const std::string stream = three_cancels();
  Tap tap;
  tap.syn();
  TcpSegment cut = tap.segment(0, std::string_view(stream).substr(0, 96));
  cut.bytes_cut = 58;
  tap.capture(cut);
  send_ranges(tap, stream, {{154, 231}});
  CHECK(tap.finish() == "2 used, 0 duplicate, 1 skipped");
  CHECK(tap.lines() == Lines{"cancel BD1 1", "gap of 58 from byte 97", "cancel BD1 3"});
  CHECK_THAT(tap.warnings.at(0), contains("snap length"));
  CHECK(tap.ledger.input(0).damaged);
}

TEST_CASE("a TCP stream that ends inside a message is reported") {
  const bool closed_by_sender = GENERATE(false, true);
  Tap tap;
  tap.syn();
  send_ranges(tap, three_cancels(), {{0, 100}});
  if (closed_by_sender) tap.fin(100);
  tap.finish();
  REQUIRE(tap.warnings.size() == 1);
  CHECK_THAT(tap.warnings[0], contains("ends inside a message, whose first 23 bytes"));
  CHECK(tap.ledger.input(0).damaged == closed_by_sender);
}

TEST_CASE("ports may be used again") {
  Tap tap;
  tap.syn();
  tap.send(0, numbered_cancel(1));
  SECTION("with a new SYN") {
    tap.initial_sequence = 5000;
    tap.syn();
  }
  SECTION("with the same sequence number, after a FIN") {
    tap.fin(77);
    tap.syn();
  }
  SECTION("with the same sequence number, later") {
    tap.wait(1min);
    tap.syn();
  }
  SECTION("with the same sequence number and no SYN, the next day") { tap.wait(24h); }
  SECTION("with a SYN that was not captured") { tap.initial_sequence -= 1U << 30; }
  tap.send(0, numbered_cancel(2));
  tap.finish();
  CHECK(tap.lines() == Lines{"cancel BD1 1", "cancel BD1 2"});
  CHECK(tap.warnings.empty());
}

TEST_CASE("a second copy of a SYN does not restart its stream") {
  Tap tap;
  tap.syn();
  send_ranges(tap, three_cancels(), {{0, 100}});
  tap.syn();
  send_ranges(tap, three_cancels(), {{100, 231}});
  CHECK(tap.lines() == all_three_cancels);
}

TEST_CASE("a full reassembly buffer gives up its hole") {
  const std::string filler(std::size_t{1} << 20, ' ');
  Tap tap;
  tap.syn();
  tap.send(0, numbered_cancel(1));
  tap.send(154, numbered_cancel(3) + fix_message("35=0|49=BD1|56=EMLD|"));
  for (int copies = 0; copies < 15; ++copies) tap.send(1000, filler);
  CHECK(tap.events.size() == 1);
  tap.send(1000, filler);
  CHECK(tap.lines().at(2) == "cancel BD1 3");
  CHECK_THAT(tap.warnings.at(0), contains("the reassembly buffer reached its limit"));
}

TEST_CASE("a flood of connections does not displace a member's") {
  Tap tap;
  tap.syn();
  send_ranges(tap, three_cancels(), {{0, 100}});
  tap.wait(1ms);
  for (std::uint32_t host = 0; host <= MemberSessions::max_streams; ++host) {
    tap.capture({.captured = tap.now, .from = {0x0b000000 + host, 1}, .to = tap.to, .syn = true});
  }
  send_ranges(tap, three_cancels(), {{100, 231}});
  CHECK(tap.lines() == all_three_cancels);
  CHECK(tap.warnings.empty());
}

TEST_CASE("the limit on members' streams is announced") {
  Tap tap;
  for (std::uint32_t host = 0; host <= MemberSessions::max_streams; ++host) {
    tap.from.address = host;
    tap.syn();
    tap.send(0, mei_login());
  }
  REQUIRE(tap.warnings.size() == 1);
  CHECK_THAT(tap.warnings[0], contains("the limit of 16384 open TCP streams"));
}

}  // namespace tapewatch::test::order_entry
