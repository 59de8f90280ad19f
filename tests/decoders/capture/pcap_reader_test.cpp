#include <array>
#include <memory>

#include <fmt/core.h>
#include <pcap/pcap.h>

#include "decoders/capture/capture_reader.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/packets.hpp"

// Files are literal bytes, laid out from pcap-savefile(5). libpcap is the reference for how they read.

namespace tapewatch::test {
namespace {

using PacketLines = std::vector<std::string>;

class InPieces final : public ByteStream {
 public:
  InPieces(std::string_view content, std::size_t piece_bytes) : rest_(content), piece_bytes_(piece_bytes) {}

  std::string_view next() override {
    // A fresh copy, so that a sanitizer sees any use of the last one.
    piece_ = std::vector<char>(rest_.begin(), rest_.begin() + std::min(piece_bytes_, rest_.size()));
    rest_.remove_prefix(piece_.size());
    return {piece_.data(), piece_.size()};
  }

 private:
  std::string_view rest_;
  std::size_t piece_bytes_;
  std::vector<char> piece_;
};

std::string packet_line(int link_type, std::int64_t ns, std::string_view frame, std::size_t wire_length) {
  return fmt::format("{}, {}, {} of {}", link_type_name(link_type), ns, frame, wire_length);
}

/// A line for each packet, and one for any damage.
PacketLines read_by_us(std::string_view file, std::size_t piece_bytes = SIZE_MAX) {
  InPieces content(file, piece_bytes);
  CaptureReader reader(content);
  PacketLines lines;
  for (Packet packet; reader.next(packet);) {
    lines.push_back(
        packet_line(packet.link_type, epoch_ns(packet.captured), packet.frame, packet.wire_length));
  }
  if (!reader.damage().empty()) lines.push_back(reader.damage());
  return lines;
}

PacketLines read_by_libpcap(const std::string& path) {
  std::array<char, PCAP_ERRBUF_SIZE> error{};
  const std::unique_ptr<pcap_t, decltype(&pcap_close)> file(
      pcap_open_offline_with_tstamp_precision(path.c_str(), PCAP_TSTAMP_PRECISION_NANO, error.data()),
      pcap_close);
  if (!file) return {error.data()};
  PacketLines lines;
  pcap_pkthdr* header = nullptr;
  for (const u_char* frame = nullptr; pcap_next_ex(file.get(), &header, &frame) == 1;) {
    lines.push_back(packet_line(pcap_datalink(file.get()),
                                header->ts.tv_sec * 1'000'000'000 + header->ts.tv_usec,
                                {reinterpret_cast<const char*>(frame), header->caplen}, header->len));
  }
  return lines;
}

const std::string plain_header_hex = "d4c3b2a1 0200 0400 00000000 00000000 ffff0000 01000000";
const std::string plain_packet_hex = "02000000 03000000 02000000 09000000 6162";
const std::string plain_packet_line = "Ethernet, 2000003000, ab of 9";

}  // namespace

TEST_CASE("Each kind of pcap file reads as libpcap reads it") {
  const auto [hex, expected] = GENERATE(table<std::string, std::string>({
      {plain_header_hex + plain_packet_hex, plain_packet_line},
      // Nanoseconds, in both byte orders.
      {"4d3cb2a1 0200 0400 00000000 00000000 ffff0000 01000000" + plain_packet_hex,
       "Ethernet, 2000000003, ab of 9"},
      {"a1b23c4d 0002 0004 00000000 00000000 0000ffff 00000071 00000002 00000003 00000002 00000009 6162",
       "Linux cooked v1, 2000000003, ab of 9"},
      // Raw IP has one number in files and another in memory.
      {"d4c3b2a1 0200 0400 00000000 00000000 ffff0000 65000000" + plain_packet_hex,
       "Raw IP, 2000003000, ab of 9"},
      // The link type's upper bits announce a check sequence.
      {"d4c3b2a1 0200 0400 00000000 00000000 ffff0000 01000024" + plain_packet_hex, plain_packet_line},
      // Its reserved bits make it another type.
      {"d4c3b2a1 0200 0400 00000000 00000000 ffff0000 01000100" + plain_packet_hex,
       "DLT 65537, 2000003000, ab of 9"},
      // The time zone is ignored.
      {"d4c3b2a1 0200 0400 b0b9ffff 00000000 ffff0000 01000000" + plain_packet_hex, plain_packet_line},
      // The modified format has eight more bytes before each frame.
      {"34cdb2a1 0200 0400 00000000 00000000 ffff0000 01000000 02000000 03000000 02000000 09000000"
       "01000000 0800 00 00 6162",
       plain_packet_line},
      // Before version 2.3 the two lengths came in the other order, and in 2.3 in either.
      {"d4c3b2a1 0200 0200 00000000 00000000 ffff0000 01000000 02000000 03000000 09000000 02000000 6162",
       plain_packet_line},
      {"d4c3b2a1 0200 0300 00000000 00000000 ffff0000 01000000" + plain_packet_hex, plain_packet_line},
  }));
  const TempFolder folder;
  CHECK(read_by_us(from_hex(hex)) == PacketLines{expected});
  CHECK(read_by_libpcap(folder.write("file", from_hex(hex))) == PacketLines{expected});
}

TEST_CASE("Real captures read as libpcap reads them", "[reference]") {
  const std::string name = GENERATE("miax-tom-2016-10-18", "miax-ctom-2016-03-04", "opra-spy-2023-08-22");
  const auto path = reference_data("real/" + name + ".pcap");
  if (!path) return;
  const PacketLines expected = read_by_libpcap(*path);
  CHECK(expected.size() > 1);
  CHECK((read_by_us(read_file(*path), 4096) == expected));
}

TEST_CASE("A pcap frame that is longer than the file's snap length is kept whole") {
  const std::string file =
      from_hex("d4c3b2a1 0200 0400 00000000 00000000 01000000 01000000" + plain_packet_hex);
  CHECK(read_by_us(file) == PacketLines{plain_packet_line});
}

TEST_CASE("A second pcap header is followed, whatever time zone it states") {
  const std::string zone = GENERATE("00000000", "b0b9ffff", "100e0000");
  const std::string second = "4d3cb2a1 0200 0400" + zone + "00000000 ffff0000 65000000";
  CHECK(read_by_us(from_hex(plain_header_hex + plain_packet_hex + second + plain_packet_hex)) ==
        PacketLines{plain_packet_line, "Raw IP, 2000000003, ab of 9"});
}

TEST_CASE("A packet whose time spells a magic number is still a packet") {
  // 0x4d3cb2a1 seconds is in January 2011.
  CHECK(read_by_us(from_hex(plain_header_hex + "a1b23c4d 03000000 02000000 09000000 6162")) ==
        PacketLines{"Ethernet, 1295823521000003000, ab of 9"});
}

TEST_CASE("Packets do not depend on where the pieces of a capture divide") {
  const std::vector<CapturedFrame> frames{{0, "first"}, {1, ""}, {2, std::string(100, 'x')}};
  const std::string file = GENERATE_COPY(pcap_file(frames) + pcap_file(frames, {.big_endian = true}),
                                         pcapng_file(frames) + pcapng_file(frames));
  const PacketLines whole = read_by_us(file);
  REQUIRE(whole.size() == 6);
  for (std::size_t piece_bytes = 12; piece_bytes < file.size(); ++piece_bytes) {
    CAPTURE(piece_bytes);
    CHECK(read_by_us(file, piece_bytes) == whole);
  }
}

TEST_CASE("A pcap file that is cut anywhere but between packets says so") {
  const std::string file = from_hex(plain_header_hex + plain_packet_hex);
  for (std::size_t length = 4; length < file.size(); ++length) {
    CAPTURE(length);
    const PacketLines lines = read_by_us(file.substr(0, length));
    REQUIRE(lines.size() == (length == 24 ? 0 : 1));
    if (length != 24) CHECK_THAT(lines[0], contains("the capture is cut off"));
  }
}

TEST_CASE("A pcap file of an unknown version, or with a packet past the limit, is read no further") {
  const auto [hex, cause] = GENERATE(table<std::string, std::string>({
      {"d4c3b2a1 0300 0000 00000000 00000000 ffff0000 01000000", "pcap version 3.0 is not known"},
      {plain_header_hex + "02000000 03000000 01000400 01000400", "claims 262145 bytes; the limit is 256 KiB"},
  }));
  const PacketLines lines = read_by_us(from_hex(hex + plain_packet_hex));
  REQUIRE(lines.size() == 1);
  CHECK_THAT(lines[0], contains(cause));
}

}  // namespace tapewatch::test
