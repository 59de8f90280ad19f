#include "tests/replay/merged.hpp"

namespace tapewatch::test {
namespace {

const std::string tom_a = "224.4.0.1:51001";
const std::string tom_b = "224.4.1.1:52001";

std::string mach_start(char session = 1) { return mach_packet(0, "", 1, session); }
std::string mach_heartbeat(std::uint64_t last) { return mach_packet(last, "", 0); }

std::vector<std::string> times_of_day(const Merged& merged) {
  std::vector<std::string> times;
  for (const Event& event : merged.events) {
    if (std::holds_alternative<Quote>(event.body))
      times.push_back(format_time_of_day(eastern_time_of_day(event.time)));
  }
  return times;
}

}  // namespace

TEST_CASE("MACH streams pair by their content, however they are bundled") {
  const std::string second = mach_packet(1, mach_second(0));
  const auto bid = [](unsigned n) { return mach_packet(n, tom_bid(n, n)); };
  const Merged merged =
      merge_frames({sent(tom_a, 2, second + bid(2)), sent(tom_b, 2, second), sent(tom_b, 3, bid(2) + bid(3)),
                    sent(tom_a, 4, bid(4)), sent(tom_a, 5, bid(5)), sent(tom_b, 5, bid(5))});
  CHECK(merged.quotes() == Sizes{2, 3, 4, 5});
  CHECK(merged.counts() == "5 3 0 0");
  REQUIRE(merged.accounts.channels.size() == 1);
  CHECK(merged.accounts.channels[0].channel == tom_a);
  CHECK(merged.warnings.empty());
}

TEST_CASE("What two MACH streams sent before they could be paired counts once") {
  const std::string early = mach_packet(1, mach_second(0));
  const std::string later = mach_packet(2, mach_second(9)) + mach_packet(3, tom_bid(1));
  const Merged merged = merge_frames(
      {sent(tom_a, 0, early), sent(tom_b, 0, early), sent(tom_a, 9000, later), sent(tom_b, 9000, later)});
  CHECK(merged.quotes() == Sizes{1});
  CHECK(merged.counts() == "3 3 0 0");
}

TEST_CASE("What a MACH stream loses before the first message that both carry is no gap") {
  const auto bid = [](const std::string& to, unsigned n) {
    return sent(to, std::int64_t{n} * 150, mach_packet(n, tom_bid(n, n * 150)));
  };
  const std::string second = mach_packet(1, mach_second(0));
  const Merged merged =
      merge_files({pcap_file({sent(tom_a, 0, second), bid(tom_a, 2), bid(tom_a, 4), bid(tom_a, 6)}),
                   pcap_file({sent(tom_b, 0, second), bid(tom_b, 3), bid(tom_b, 5), bid(tom_b, 6)})});
  CHECK(merged.quotes() == Sizes{2, 3, 4, 5, 6});
  CHECK(merged.counts() == "6 2 0 0");
  CHECK(merged.warnings.empty());
}

TEST_CASE("The start of a session may come from the slower stream") {
  const std::string bid = mach_packet(2, tom_bid(1));
  const Merged merged =
      merge_frames({sent(tom_a, 0, bid), sent(tom_b, 1, mach_packet(1, mach_second(0)) + bid)});
  CHECK(merged.quotes() == Sizes{1});
  CHECK(merged.counts() == "2 1 0 0");
}

TEST_CASE("A second that one stream missed comes from the other") {
  const std::string start = mach_packet(1, mach_second(0)) + mach_packet(2, tom_bid(1, 900));
  const std::string after = mach_packet(4, tom_bid(2, 700));
  const Merged merged =
      merge_frames({sent(tom_a, 900, start), sent(tom_b, 900, start), sent(tom_a, 5700, after),
                    sent(tom_b, 5701, mach_packet(3, mach_second(5))), sent(tom_b, 5701, after)});
  CHECK(times_of_day(merged) == std::vector<std::string>{"10:00:00.900", "10:00:05.700"});
  CHECK(merged.counts() == "4 3 0 0");
}

TEST_CASE("A second that was lost, or sent before the capture began, comes from the capture's clock") {
  const Merged merged =
      merge_frames({sent(tom_a, 1001, mach_packet(50, tom_bid(1, 999))),
                    sent(tom_a, 2010, mach_packet(51, mach_second(2)) + mach_packet(52, tom_bid(2, 8))),
                    sent(tom_a, 7302, mach_packet(54, tom_bid(3, 300)))});
  CHECK(times_of_day(merged) == std::vector<std::string>{"10:00:00.999", "10:00:02.008", "10:00:07.300"});
  CHECK(merged.counts() == "4 0 1 0");
}

TEST_CASE("A MACH message sent again much later is a duplicate") {
  const std::string bid = mach_packet(2, tom_bid(1, 10));
  const Merged merged =
      merge_frames({sent(tom_a, 10, mach_packet(1, mach_second(0)) + bid), sent(tom_a, 4000, bid)});
  CHECK(merged.counts() == "2 1 0 0");
}

TEST_CASE("A session restarts the numbering, under any session number and within one second") {
  const char session = GENERATE(char{1}, char{2});
  const std::uint32_t second = GENERATE(0U, 3U);
  const std::string first = mach_start() + mach_packet(1, mach_second(0)) + mach_packet(2, tom_bid(1, 100));
  const std::string next = mach_start(session) + mach_packet(1, mach_second(second), 3, session) +
                           mach_packet(2, tom_bid(2, 200), 3, session);
  const std::int64_t ms = second * 1000 + 200;
  const Merged merged = merge_frames(
      {sent(tom_a, 100, first), sent(tom_b, 100, first), sent(tom_a, ms, next), sent(tom_b, ms, next)});
  // The empty quote withdraws the last session's.
  CHECK(merged.quotes() == Sizes{1, 0, 2});
  CHECK(merged.counts() == "4 4 0 0");
  CHECK(merged.warnings.empty());
}

TEST_CASE("A restart within the second is seen even if its start of session was lost") {
  const Merged merged =
      merge_frames({sent(tom_a, 0, mach_packet(1, mach_second(0)) + mach_packet(2, tom_bid(1))),
                    sent(tom_a, 5100, mach_packet(3, mach_second(5)) + mach_packet(4, tom_bid(2, 100))),
                    sent(tom_a, 5200, mach_packet(1, mach_second(5)) + mach_packet(2, tom_bid(3, 200)))});
  CHECK(merged.quotes() == Sizes{1, 2, 0, 3});
  CHECK_THAT(merged.warnings, contains("with no reset before it"));
}

TEST_CASE("A packet that was held up does not move the second inferred for a later message") {
  const auto two_bids = [](unsigned first) {
    return mach_packet(first, tom_bid(first, 1)) + mach_packet(first + 1, tom_bid(first + 1, 1));
  };
  const Merged merged =
      merge_frames({sent(tom_a, 1, mach_packet(1, mach_second(0)) + two_bids(2)),
                    sent(tom_a, 2300, two_bids(4)), sent(tom_a, 9500, mach_packet(7, tom_bid(7, 500)))});
  CHECK(times_of_day(merged).back() == "10:00:09.500");
}

TEST_CASE("A new session's message takes no second from the last session, whatever its number") {
  const Merged merged =
      merge_frames({sent(tom_a, 0, mach_packet(1, mach_second(0))),
                    sent(tom_a, 7100, mach_start(2) + mach_packet(0, tom_bid(1, 100), 3, 2))});
  CHECK(times_of_day(merged) == std::vector<std::string>{"10:00:07.100"});
}

TEST_CASE("A heartbeat repeats the last number, and so shows a loss at the end") {
  const std::string start = mach_packet(1, mach_second(0)) + mach_packet(2, tom_bid(1));
  CHECK(merge_frames({sent(tom_a, 0, start), sent(tom_a, 1000, mach_heartbeat(2))}).counts() == "2 0 0 0");
  CHECK(merge_frames({sent(tom_a, 0, start), sent(tom_a, 1000, mach_heartbeat(5)),
                      sent(tom_a, 2000, mach_heartbeat(5))})
            .counts() == "2 0 3 0");
  CHECK(merge_frames({sent(tom_a, 0, start), sent(tom_a, 1000, mach_packet(5, "", 0, 0))}).counts() ==
        "2 0 0 0");
}

TEST_CASE("A corrupt second does not move the replay to another day") {
  const Merged merged =
      merge_frames({sent(tom_a, 0, mach_packet(1, mach_second(0)) + mach_packet(2, tom_bid(1))),
                    sent(tom_a, 1000, mach_packet(3, mach_second(1U << 24)) + mach_packet(4, tom_bid(2)))});
  CHECK(times_of_day(merged) == std::vector<std::string>{"10:00:00", "10:00:01"});
  CHECK_THAT(merged.warnings,
             contains("packet 2: MIAX message 3 of type '1': it does not announce a plausible time"));
}

TEST_CASE("The whole packets of a torn MACH datagram are used") {
  const Merged merged =
      merge_frames({sent(tom_a, 0, mach_packet(1, mach_second(0))),
                    sent(tom_a, 0, mach_packet(2, tom_bid(1)) + mach_packet(3, tom_bid(2)).substr(0, 20))});
  CHECK(merged.quotes() == Sizes{1});
  CHECK(merged.counts() == "2 0 0 1");
  CHECK(merged.damaged());
}

}  // namespace tapewatch::test
