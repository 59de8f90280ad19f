#include "tests/replay/merged.hpp"

// Captures as taps and switches make them: wrapped, filtered, and by clocks of their own.

namespace tapewatch::test {
namespace {

std::string quote_in_ip(unsigned size = 7) {
  return udp_in_ip(line_a, OpraBlock{size, 0, {opra_quote(size)}}.bytes());
}

std::string frame_of_type(const std::string& hex, const std::string& rest) {
  return std::string(12, '\2') + from_hex(hex) + rest;
}

std::string tunnelled(char protocol, const std::string& payload, std::uint16_t fragment = 0) {
  std::string ip = ip_packet(0x0a000009, payload, fragment);
  ip[9] = protocol;
  return ethernet(ip);
}

std::string in_gre(const std::string& hex, const std::string& rest) {
  return tunnelled(47, from_hex(hex) + rest);
}

/// A quote a second, captured this much later than it was sent.
std::string quotes_captured_after(const std::vector<std::int64_t>& delays_ms, std::int64_t step_ms = 1000) {
  std::vector<CapturedFrame> frames;
  for (const std::int64_t delay : delays_ms) {
    const OpraBlock block{static_cast<std::uint32_t>(frames.size() + 1),
                          step_ms * std::ssize(frames) + 60'000,
                          {opra_quote(1)}};
    frames.push_back(sent(line_a, block.ms + delay, block.bytes()));
  }
  return pcap_file(frames);
}

}  // namespace

TEST_CASE("A packet is found inside each wrapping that a tap adds") {
  const std::string ip = quote_in_ip();
  const std::string frame = ethernet(ip);
  const auto [wrapping, bytes] = GENERATE_COPY(table<std::string, std::string>({
      {"GRE", in_gre("0000 0800", ip)},
      {"GRE with a checksum, a key and a number", in_gre("b000 6558 00000000 00000005 00000001", frame)},
      {"ERSPAN I", in_gre("0000 88be", frame)},
      {"ERSPAN II", in_gre("1000 88be 00000001 1000 0001 00000000", frame)},
      {"ERSPAN III", in_gre("1000 22eb 00000001 2000 0001 00000000 0000 0000", frame)},
      {"ERSPAN III with a platform's header",
       in_gre("1000 22eb 00000001 2000 0001 00000000 0000 0001 0c00000000000000", frame)},
      {"ERSPAN III of IP", in_gre("1000 22eb 00000001 2000 0001 00000000 0000 0800", ip)},
      {"IP in IP", tunnelled(4, ip)},
      {"VXLAN", ethernet(udp_in_ip("10.0.0.9:4789", from_hex("08000000 00000100") + frame))},
      {"two MPLS labels", frame_of_type("8847 00010040 00020140", ip)},
      {"a pseudowire", frame_of_type("8847 00020140 00000001", frame)},
      {"VN-Tag", frame_of_type("8926 80010002 8100 0064 0800", ip)},
      {"Arista, 64 bits", frame_of_type("d28b 0001 0010 0102030405060708 0800", ip)},
      {"Arista, 48 bits in UTC", frame_of_type("d28b 0001 0120 010203040506 0800", ip)},
      {"ERSPAN of VXLAN",
       in_gre("0000 88be", ethernet(udp_in_ip("10.0.0.9:4789", from_hex("08000000 00000100") + frame)))},
  }));
  CAPTURE(wrapping);
  const Merged merged = merge_frames({{0, bytes}});
  CHECK(merged.quotes() == Sizes{7});
  CHECK(merged.warnings.empty());
}

TEST_CASE("A mirrored packet that was fragmented on its way is put together") {
  const std::string gre = from_hex("0000 88be") + ethernet(quote_in_ip());
  CHECK(merge_frames(
            {{0, tunnelled(47, gre.substr(48), 48 / 8)}, {0, tunnelled(47, gre.substr(0, 48), 0x2000)}})
            .quotes() == Sizes{7});
}

TEST_CASE("A capture that is mostly skipped draws a warning") {
  const CapturedFrame foreign{0, frame_of_type("86dd", std::string(40, '\x60'))};
  const CapturedFrame quote{0, ethernet(quote_in_ip())};
  CHECK(merge_frames({quote, foreign}).warnings.empty());
  CHECK_THAT(merge_frames({quote, foreign, foreign}).warnings,
             contains("most of it was skipped: of 3 records, 2 not_ipv4"));
}

TEST_CASE("A filter leaves out the packets that it does not pass") {
  Settings settings;
  settings.input.filter = "udp dst port 45002";
  const std::string other_line =
      pcap_file({sent("224.0.204.2:45002", {1, 0, {opra_quote(2)}}), {0, ethernet(quote_in_ip())}});
  const Merged merged = merge_files({other_line, pcap_file({{0, ethernet(quote_in_ip())}})}, settings);
  CHECK(merged.quotes() == Sizes{2});
  CHECK(merged.skipped("filtered_out") == 2);
  CHECK_THAT(merged.warnings, contains("/1: the filter passed none") && !contains("/0:"));
}

TEST_CASE("A clock that is off draws a warning with the setting that mends it") {
  const auto [delay, fault, offset] = GENERATE(table<std::int64_t, std::string, std::string>(
      {{37'000, "37s ahead of", "-37s"}, {-250, "250ms behind", "250ms"}}));
  const std::string capture = quotes_captured_after({delay + 3, delay, delay + 1});
  CHECK_THAT(merge_files({capture, capture}).warnings,
             contains("/1: the capture's clock is " + fault) &&
                 contains("--set=input.clock_offsets=0=" + offset + ",1=" + offset));

  Settings settings;
  settings.input.clock_offsets["0"] = Milliseconds(-delay);
  const Merged mended = merge_files({capture}, settings);
  CHECK(mended.warnings.empty());
  CHECK(mended.events.at(0).time == parse_time("2023-03-15T10:01:00"));
}

TEST_CASE("Packets that were held up are no fault of the clock") {
  CHECK(merge_files({quotes_captured_after({50, 50, 50})}).warnings.empty());
  CHECK(merge_files({quotes_captured_after({900, 800, 1, 700})}).warnings.empty());
  CHECK(merge_files({quotes_captured_after({1, 900, 1}, 120'000)}).warnings.empty());
}

TEST_CASE("A clock that is stepped gets no setting") {
  std::vector<std::int64_t> delays(120, 0);
  delays.resize(240, 2000);
  CHECK_THAT(merge_files({quotes_captured_after(delays)}).warnings,
             contains("2s ahead of") && contains("from 2023-03-15T10:03:02") && !contains("--set"));
}

}  // namespace tapewatch::test
