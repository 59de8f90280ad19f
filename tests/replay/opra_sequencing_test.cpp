#include "tests/replay/merged.hpp"

namespace tapewatch::test {
namespace {

/// A block of one quote. Unless told otherwise, its number is also its bid size and its time.
OpraBlock nth(std::uint32_t n) { return {n, n, {opra_quote(n)}}; }
OpraBlock quote_block(std::uint32_t sequence, std::int64_t ms, unsigned size) {
  return {sequence, ms, {opra_quote(size)}};
}
OpraBlock control_block(std::uint32_t sequence, std::int64_t ms, char type) {
  return {sequence, ms, {opra_control(type)}};
}

CapturedFrame sent_late(const std::string& to, const OpraBlock& block, std::int64_t captured_ms) {
  return sent(to, captured_ms, block.bytes());
}

}  // namespace

TEST_CASE("Each OPRA stream fills the other's losses") {
  const auto [a, b] = GENERATE(table<std::string, std::string>(
      {{line_a, line_b}, {"233.43.202.1:11101", "233.43.202.129:12101"}, {line_a, "239.1.1.1:5000"}}));
  const std::vector on_a{sent(a, nth(1)), sent(a, nth(2)), sent(a, nth(4)), sent(a, nth(5))};
  const std::vector on_b{sent(b, nth(1)), sent(b, nth(2)), sent(b, nth(3)), sent(b, nth(5))};
  const bool one_file = GENERATE(true, false);
  CAPTURE(a, b, one_file);
  const Merged merged =
      one_file ? merge_frames({on_a[0], on_b[0], on_a[1], on_b[1], on_a[2], on_b[2], on_a[3], on_b[3]})
               : merge_files({pcap_file(on_a), pcap_file(on_b)});
  CHECK(merged.quotes() == Sizes{1, 2, 3, 4, 5});
  CHECK(merged.counts() == "5 3 0 0");
  CHECK(merged.accounts.channels.size() == 1);
  CHECK(merged.warnings.empty());
}

TEST_CASE("Streams with no block in common are paired by a setting") {
  Settings settings;
  settings.input.stream_pairs["239.1.1.2:5002"] = "239.1.1.1:5001";
  const Merged merged = merge_frames(
      {sent("239.1.1.1:5001", nth(1)), sent("239.1.1.2:5002", nth(2)), sent("239.1.1.1:5001", nth(3))},
      settings);
  CHECK(merged.counts() == "3 0 0 0");
}

TEST_CASE("Lines that share only control blocks stay apart, and merge by time") {
  const Merged merged = merge_frames(
      {sent("239.1.1.1:5001", control_block(0, 0, 'C')), sent("239.1.1.2:5002", control_block(0, 0, 'C')),
       sent("239.1.1.1:5001", quote_block(1, 9, 2)), sent("239.1.1.2:5002", quote_block(1, 8, 1))});
  CHECK(merged.quotes() == Sizes{1, 2});
  CHECK(merged.accounts.channels.size() == 2);
}

TEST_CASE("A late packet is used inside the reorder window, and is a gap outside it") {
  const auto capture = [](std::int64_t captured_ms) {
    return merge_frames({sent(line_a, nth(1)), sent(line_a, nth(3)), sent_late(line_a, nth(2), captured_ms)});
  };
  CHECK(capture(100).quotes() == Sizes{1, 2, 3});

  const Merged too_late = capture(110);
  CHECK(too_late.quotes() == Sizes{1, 3});
  CHECK(too_late.counts() == "2 0 1 0");
  CHECK(too_late.skipped("late_packet") == 1);
  CHECK_THAT(too_late.warnings, contains("input.reorder_ms"));
}

TEST_CASE("A gap is recorded with its numbers and its span") {
  const Merged merged =
      merge_frames({sent(line_a, {1, 1, {opra_quote(1), opra_quote(2)}}), sent(line_a, nth(7))});
  REQUIRE(merged.accounts.gaps.size() == 1);
  const GapAccount& gap = merged.accounts.gaps[0];
  CHECK(gap.channel == "line 1");
  CHECK(gap.first_sequence == 3);
  CHECK(gap.count == 4);
  CHECK(gap.since == parse_time("2023-03-15T10:00:00.001"));
  CHECK(gap.time == parse_time("2023-03-15T10:00:00.007"));
  CHECK_FALSE(merged.damaged());
}

TEST_CASE("A retransmission fills a hole, even repackaged") {
  const auto [live, again] = GENERATE(table<std::string, std::string>(
      {{line_a, "224.0.205.1:46001"}, {"233.43.202.1:11101", "233.43.202.65:13151"}}));
  const OpraBlock repackaged{2, 2, {opra_quote(2), opra_quote(3), opra_quote(4)}, 'V'};
  const Merged merged = merge_frames({sent(live, {1, 1, {opra_quote(1), opra_quote(2)}}), sent(live, nth(4)),
                                      sent(live, nth(5)), sent_late(again, repackaged, 50)});
  CHECK(merged.quotes() == Sizes{1, 2, 3, 4, 5});
  CHECK(merged.counts() == "5 2 0 0");
}

TEST_CASE("A reset or a rollover is no gap, on either stream") {
  const auto [before, reset_to] =
      GENERATE(table<std::uint32_t, std::uint32_t>({{500, 1}, {500, 9000}, {4'294'967'295, 1}, {1, 1}}));
  const std::vector blocks{quote_block(before, 1, 1), control_block(reset_to, 2, 'K'),
                           quote_block(reset_to + 1, 3, 2)};
  CAPTURE(before, reset_to);
  // B runs two blocks behind, so that its old numbers arrive after A's new ones.
  const Merged merged =
      merge_frames({sent(line_a, blocks[0]), sent(line_a, blocks[1]), sent(line_a, blocks[2]),
                    sent(line_b, blocks[0]), sent(line_b, blocks[1]), sent(line_b, blocks[2])});
  CHECK(merged.quotes() == Sizes{1, 2});
  CHECK(merged.counts() == "3 3 0 0");
  CHECK(merged.warnings.empty());
}

TEST_CASE("A reset that one stream lost still takes its place") {
  const Merged merged =
      merge_frames({sent(line_a, quote_block(500, 1, 1)), sent(line_a, quote_block(2, 3, 2)),
                    sent(line_b, control_block(1, 2, 'K')), sent(line_b, quote_block(2, 3, 2))});
  CHECK(merged.quotes() == Sizes{1, 2});
  CHECK(merged.counts() == "3 1 0 0");
}

TEST_CASE("New blocks under old numbers are a restart, not duplicates") {
  const Merged merged =
      merge_frames({sent(line_a, nth(1)), sent(line_a, nth(2)), sent(line_a, quote_block(1, 500, 3))});
  CHECK(merged.quotes() == Sizes{1, 2, 3});
  CHECK_THAT(merged.warnings, contains("packet 3: the sequence of line 1 restarts at 1"));
}

TEST_CASE("Line integrity repeats the last number, and so shows a loss at the end") {
  const Merged merged =
      merge_frames({sent(line_a, nth(1)), sent(line_a, control_block(1, 1000, 'N')),
                    sent(line_b, control_block(1, 1000, 'N')), sent(line_a, control_block(3, 2000, 'N'))});
  CHECK(merged.counts() == "3 1 2 0");
}

TEST_CASE("Nothing is missing between one day and the next") {
  constexpr std::int64_t day_ms = 86'400'000;
  const Merged merged = merge_frames({sent(line_a, nth(1)), sent(line_a, quote_block(900, day_ms, 2))});
  CHECK(merged.counts() == "2 0 0 0");
  CHECK(merged.warnings.empty());
}

TEST_CASE("Version 5 numbers blocks rather than messages") {
  const OpraBlock first{1, 1, {opra_quote(1), opra_quote(2)}, ' ', 5};
  CHECK(merge_frames({sent(line_a, first), sent(line_a, {2, 2, {opra_quote(3)}, ' ', 5})}).counts() ==
        "3 0 0 0");
  CHECK(merge_frames({sent(line_a, first), sent(line_a, {3, 2, {opra_quote(3)}, ' ', 5})}).counts() ==
        "3 0 1 0");
}

TEST_CASE("A block with a bad checksum is counted, and the other stream's copy is used") {
  const std::size_t at = GENERATE(range<std::size_t>(5, 50));
  std::string corrupt = nth(2).bytes();
  corrupt[at] ^= 0x10;
  const Merged merged = merge_frames(
      {sent(line_a, nth(1)), sent(line_a, 2, corrupt), sent(line_b, nth(2)), sent(line_a, nth(3))});
  CHECK(merged.quotes() == Sizes{1, 2, 3});
  CHECK(merged.counts() == "3 0 0 1");
  CHECK(merged.skipped("bad_checksum") == 1);
}

TEST_CASE("Captures merge by the feed's clock, whatever their own says") {
  constexpr std::int64_t an_hour = 3'600'000;
  const Merged merged = merge_files({pcap_file({sent_late(line_a, nth(1), an_hour),
                                                sent_late(line_a, quote_block(2, 900, 3), an_hour + 900)}),
                                     pcap_file({sent("224.0.204.2:45002", quote_block(1, 500, 2))})});
  CHECK(merged.quotes() == Sizes{1, 2, 3});
}

}  // namespace tapewatch::test
