#include "tests/replay/merged.hpp"

namespace tapewatch::test {
namespace {

constexpr std::uint32_t line_a_address = 0xe000cc01;

std::string framed_block() {
  return udp_in_ip(line_a, OpraBlock{1, 0, {opra_quote(1), opra_quote(2)}}.bytes());
}

/// Bytes `from` to `to` of that datagram, as an IP fragment.
CapturedFrame fragment_of_block(std::size_t from, std::size_t to = SIZE_MAX) {
  const auto flags_and_offset = static_cast<std::uint16_t>((to == SIZE_MAX ? 0 : 0x2000) | from / 8);
  return {0, ethernet(ip_packet(line_a_address, framed_block().substr(20).substr(from, to - from),
                                flags_and_offset))};
}

}  // namespace

TEST_CASE("Every framing gives the same events") {
  const std::string ip = framed_block();
  const std::string addresses(12, '\x02');
  const auto [what, link_type, frame] = GENERATE_COPY(table<std::string, std::uint32_t, std::string>({
      {"VLAN", 1, addresses + from_hex("8100 0064 0800") + ip},
      {"QinQ", 1, addresses + from_hex("88a8 0064 8100 0065 0800") + ip},
      {"check sequence and timestamp trailer", 1, ethernet(ip) + std::string(20, '\x55')},
      {"IP options", 1,
       ethernet(ip_packet(line_a_address, ip.substr(20), 0x4000, from_hex("94040000 01010100")))},
      {"Linux cooked", 113, from_hex("0002 0001 0006 020202020202 0000 0800") + ip},
      {"Linux cooked v2", 276, from_hex("0800 0000 00000002 0001 02 06 020202020202 0000") + ip},
      {"raw IP", 101, ip},
      {"raw IPv4", 228, ip},
      {"BSD loopback", 0, from_hex("02000000") + ip},
      {"OpenBSD loopback", 108, from_hex("00000002") + ip},
  }));
  CAPTURE(what);
  const Merged merged = merge_files({pcap_file({{0, frame}}, {.link_type = link_type})});
  CHECK(merged.quotes() == Sizes{1, 2});
  CHECK(merged.warnings.empty());
}

TEST_CASE("IP fragments join in any order, and a repeated one counts once") {
  const Merged merged = merge_frames(
      {fragment_of_block(48), fragment_of_block(0, 24), fragment_of_block(0, 24), fragment_of_block(24, 48)});
  CHECK(merged.quotes() == Sizes{1, 2});
  CHECK(merged.accounts.inputs[0].duplicates == 1);
}

TEST_CASE("A fragment whose fellows never come is counted") {
  const Merged merged = merge_frames({fragment_of_block(0, 24), sent(line_a, {3, 1, {opra_quote(3)}})});
  CHECK(merged.skipped("incomplete_ip_packet") == 1);
  CHECK_THAT(merged.warnings, contains("packet 1: the other fragments"));
}

TEST_CASE("Unrelated traffic is counted by reason, and is no damage") {
  std::string igmp = ip_packet(line_a_address, "membership");
  igmp[9] = 2;
  const Merged merged = merge_frames({{0, std::string(12, '\xff') + from_hex("0806") + std::string(28, '\1')},
                                      {0, ethernet(igmp)},
                                      sent("10.0.0.2:123", 0, std::string(48, '\x23')),
                                      {0, ethernet(framed_block())}});
  CHECK(merged.quotes() == Sizes{1, 2});
  CHECK(merged.skipped("not_ipv4") == 1);
  CHECK(merged.skipped("not_udp_or_tcp") == 1);
  CHECK(merged.skipped("unrecognised_udp") == 1);
  CHECK_FALSE(merged.damaged());
}

TEST_CASE("A short snap length is named as the cause of what it cuts") {
  // One quote makes a frame of 14 + 20 + 8 + 50 bytes, and two a frame 30 bytes longer.
  const Merged merged = merge_files(
      {pcap_file({sent(line_a, {1, 0, {opra_quote(1)}}), sent(line_a, {2, 1, {opra_quote(2), opra_quote(3)}}),
                  sent(line_a, {4, 2, {opra_quote(4)}})},
                 {.snap_length = 92})});
  CHECK(merged.quotes() == Sizes{1, 4});
  CHECK(merged.counts() == "2 0 2 1");
  CHECK_THAT(merged.warnings, contains("packet 2: the capture's snap length cut 30 bytes"));
  CHECK(merged.damaged());
}

}  // namespace tapewatch::test
