#include <random>

#include <sys/resource.h>
#include <zlib.h>
#include <zstd.h>

#include "decoders/capture/capture_reader.hpp"
#include "decoders/input/input_content.hpp"
#include "model/digest.hpp"
#include "model/error.hpp"
#include "tests/replay/merged.hpp"

namespace tapewatch::test {
namespace {

std::vector<CapturedFrame> numbered_quotes(unsigned first, unsigned count) {
  std::vector<CapturedFrame> frames;
  for (unsigned n = first; n < first + count; ++n) frames.push_back(sent(line_a, {n, n, {opra_quote(n)}}));
  return frames;
}

std::string zstd_frame(const std::string& content) {
  std::string frame(ZSTD_compressBound(content.size()), '\0');
  frame.resize(ZSTD_compress(frame.data(), frame.size(), content.data(), content.size(), 1));
  return frame;
}

/// A frame of one raw block that claims a window of 2^log bytes (RFC 8878, 3.1.1).
std::string zstd_frame_with_window(const std::string& content, unsigned log) {
  return from_hex("28b52ffd 00") + static_cast<char>((log - 10) << 3) +
         little_endian(content.size() << 3 | 1, 3) + content;
}

/// A member of one stored block (RFC 1952, and RFC 1951, 3.2.4).
std::string gzip_member(const std::string& content) {
  const uLong crc =
      crc32(0, reinterpret_cast<const Bytef*>(content.data()), static_cast<uInt>(content.size()));
  return from_hex("1f8b08 00 00000000 0003 01") + little_endian(content.size(), 2) +
         little_endian(~content.size(), 2) + content + little_endian(crc, 4) +
         little_endian(content.size(), 4);
}

}  // namespace

TEST_CASE("Every container gives the same events") {
  const std::vector<CapturedFrame> frames = numbered_quotes(1, 3);
  const std::string plain = pcap_file(frames);
  const std::string skippable = from_hex("502a4d18 03000000 010203");
  const auto [format, file] = GENERATE_COPY(table<std::string, std::string>({
      {"pcap", plain},
      {"pcap", pcap_file(frames, {.big_endian = true})},
      {"pcap", pcap_file(frames, {.nanoseconds = false})},
      {"pcap", pcap_file(frames, {.big_endian = true, .nanoseconds = false})},
      {"pcap", pcap_file({frames[0]}) + pcap_file({}) + pcap_file({frames[1]}, {.big_endian = true}) +
                   pcap_file({{3, frames[2].bytes.substr(14)}}, {.link_type = 101, .nanoseconds = false})},
      {"pcapng", pcapng_file(frames)},
      {"pcapng", pcapng_file({frames[0]}) + pcapng_file({frames[1], frames[2]})},
      {"pcapng, zstd", zstd_frame(pcapng_file(frames))},
      {"pcap, zstd",
       skippable + zstd_frame(plain.substr(0, 2)) + skippable + zstd_frame(plain.substr(2)) + skippable},
      {"pcap, zstd", zstd_frame_with_window(plain, 30)},
      {"pcap, gzip",
       gzip_member(plain.substr(0, 50)) + gzip_member(plain.substr(50)) + std::string(100, '\0')},
  }));
  const Merged merged = merge_files({file});
  CHECK(merged.quotes() == Sizes{1, 2, 3});
  CHECK(merged.warnings.empty());
  CHECK(merged.accounts.inputs[0].format == format);
  CHECK(merged.accounts.inputs[0].sha256 == sha256_hex(file));
  CHECK(merged.accounts.inputs[0].bytes == file.size());
}

TEST_CASE("Long captures joined end to end lose nothing at the joins") {
  const auto file = GENERATE(
      +[](const std::vector<CapturedFrame>& frames) { return pcap_file(frames); }, &pcapng_file);
  const Merged merged = merge_files({file(numbered_quotes(1, 1500)) + file(numbered_quotes(1501, 1500))});
  CHECK(merged.counts() == "3000 0 0 0");
  CHECK(merged.warnings.empty());
}

TEST_CASE("Each pcapng interface has its own link type and clock, and each section its byte order") {
  const TempFolder folder;
  InputContent content(folder.write(
      "mixed",
      from_hex("0a0d0d0a 1c000000 4d3c2b1a 01000000 ffffffffffffffff 1c000000"
               // Ethernet in microseconds; raw IP in 1/1024 s, counted from second 100.
               "01000000 14000000 01000000 02000000 14000000"
               "01000000 28000000 65000000 00000400 09000100 8a000000 0e000800 6400000000000000 28000000"
               "06000000 24000000 01000000 00000000 00060000 01000000 09000000 61000000 24000000"
               // A simple packet, cut by the first interface's snap length.
               "03000000 14000000 05000000 62630000 14000000"
               // Big-endian: Linux cooked in nanoseconds, statistics, and an obsolete packet block.
               "0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c"
               "00000001 0000001c 00710000 00000000 00090001 09000000 0000001c"
               "00000005 00000018 00000000 00000000 00000000 00000018"
               "00000002 00000024 00000007 00000001 00000001 00000001 00000001 64000000 00000024")));
  CaptureReader reader(content);
  std::vector<std::string> packets;
  for (Packet packet; reader.next(packet);) {
    packets.push_back(link_type_name(packet.link_type) + ", " + std::to_string(epoch_ns(packet.captured)) +
                      ", " + std::string(packet.frame) + " of " + std::to_string(packet.wire_length));
  }
  CHECK(packets == std::vector<std::string>{"Raw IP, 101500000000, a of 9", "Ethernet, 101500000000, bc of 5",
                                            "Linux cooked v1, 4294967297, d of 1"});
  CHECK(reader.damage().empty());
}

TEST_CASE("A pcapng interface that cannot be read is named, and the others are used") {
  const std::string radio = from_hex(
      "01000000 14000000 69000000 00000000 14000000"
      "06000000 24000000 01000000 00000000 00000000 01000000 01000000 61000000 24000000");
  const Merged merged = merge_files({pcapng_file(numbered_quotes(1, 1)) + radio});
  CHECK(merged.quotes() == Sizes{1});
  CHECK(merged.skipped("unsupported_link_type") == 1);
  CHECK(merged.damaged());
  CHECK_THAT(merged.warnings, contains("packet 2: its link type, 802.11, is not supported"));
}

TEST_CASE("A cut-off or corrupt file gives what came before, and says where it ends") {
  const std::string plain = pcap_file(numbered_quotes(1, 3));
  const std::string two_and_a_bit = plain.substr(0, plain.size() - 5);
  const auto [file, warning] = GENERATE_COPY(table<std::string, std::string>({
      {two_and_a_bit, "/0, packet 3: the capture is cut off"},
      {pcapng_file(numbered_quotes(1, 2)) + from_hex("06000000 40000000 00"),
       "packet 3: the capture is cut off"},
      {pcapng_file(numbered_quotes(1, 2)) + from_hex("06000000 00000002"), "the limit is 16 MiB"},
      {pcapng_file(numbered_quotes(1, 2)) + from_hex("06000000 0c000000 10000000"), "two lengths differ"},
      {pcapng_file(numbered_quotes(1, 2)) + from_hex("06000000 10000000 01000000 10000000"), "interface 1"},
      {pcapng_file(numbered_quotes(1, 2)) + from_hex("06000000 10000000 00000000 10000000"), "is shorter"},
      {gzip_member(plain).substr(0, 15 + two_and_a_bit.size()), "the gzip stream is cut off"},
      {zstd_frame(two_and_a_bit) + zstd_frame(plain).substr(0, 9), "the zstd stream is cut off"},
      {zstd_frame(two_and_a_bit) + "rubbish, and more of it", "the zstd stream is corrupt"},
      {pcap_file(numbered_quotes(1, 2)) + std::string(64, '\x7f'),
       "packet 3: the capture cannot be read from here on"},
  }));
  const Merged merged = merge_files({file});
  CHECK(merged.quotes() == Sizes{1, 2});
  CHECK(merged.damaged());
  CHECK_THAT(merged.warnings, contains(warning));
  CHECK(merged.accounts.inputs[0].sha256 == sha256_hex(file));
}

TEST_CASE("What cannot be read at all is refused by name") {
  const auto [file, message] = GENERATE(table<std::string, std::string>({
      {"Dear diary,\n", "/0: not a pcap, pcapng, FIX log, event file or vendor's tick file"},
      {"", "no OPRA, MIAX, FIX or MEI message, no tick and no event"},
      {pcap_file({sent("10.0.0.2:53", 0, "a name server's query")}), "/0 (skipped: 1 unrecognised_udp)"},
      {pcap_file({{0, "radio"}}, {.link_type = 105}), "/0: its link type, 802.11, is not supported"},
      {zstd_frame_with_window("x", 32), "/0: its zstd window is larger than the limit of 2 GiB"},
  }));
  CHECK_THROWS_WITH(merge_files({file}), contains(message));
  CHECK_THROWS_WITH(merge_paths({"no/such.pcap"}), "no/such.pcap: no such file or folder");
}

TEST_CASE("A folder of rotated files is read in time order with few descriptors") {
  constexpr unsigned files = 300;
  const TempFolder folder;
  Sizes expected;
  for (unsigned n = 1; n <= files; ++n) {
    folder.write("hour/" + std::to_string(n * 7919 % 1009), pcap_file(numbered_quotes(n, 1)));
    expected.push_back(n);
  }
  folder.write("notes.txt", "Captured in the east cage.\n");

  rlimit usual{};
  getrlimit(RLIMIT_NOFILE, &usual);
  const rlimit few{32, usual.rlim_max};
  setrlimit(RLIMIT_NOFILE, &few);
  const Merged merged = merge_paths({folder.path(), folder / "hour"});
  setrlimit(RLIMIT_NOFILE, &usual);

  CHECK(merged.quotes() == expected);
  CHECK(merged.counts() == "300 0 0 0");
  CHECK(merged.accounts.inputs.size() == files);
  CHECK_THAT(merged.warnings,
             contains("notes.txt: not a pcap, pcapng, FIX log, event file or vendor's tick file; left out"));
}

TEST_CASE("Threads that digest and decompress change nothing, for a whole file or a cut one",
          "[slow][threads]") {
  // Noise keeps the compressed file large enough for threads, and takes their rings round.
  std::mt19937 random(1);
  std::vector<CapturedFrame> frames = numbered_quotes(1, 8000);
  for (CapturedFrame& frame : frames) {
    for (int word = 0; word < 300; ++word) frame.bytes += little_endian(random(), 4);
  }
  const std::string plain = pcap_file(frames);
  const std::string compressed = zstd_frame(plain);
  const TempFolder folder;
  for (const auto& [file, warning] : {std::pair{plain, ""},
                                      {compressed, ""},
                                      {plain + "cut", "packet 8001: the capture is cut off"},
                                      {compressed + compressed.substr(0, 9), "the zstd stream is cut off"}}) {
    const std::string path = folder.write("large", file);
    for (const unsigned threads : {1U, 2U, 3U}) {
      CAPTURE(warning, threads);
      const Merged merged = merge_paths({path}, {}, threads);
      CHECK(merged.counts() == "8000 0 0 0");
      CHECK(merged.damaged() == (*warning != '\0'));
      CHECK_THAT(merged.warnings, contains(warning));
      CHECK(merged.accounts.inputs[0].sha256 == sha256_hex(file));
      CHECK(merged.accounts.inputs[0].bytes == file.size());
    }
  }
}

}  // namespace tapewatch::test
