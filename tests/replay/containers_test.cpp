#include <sys/resource.h>
#include <zlib.h>
#include <zstd.h>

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
      {"pcapng", pcapng_file(frames)},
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

TEST_CASE("A cut-off or corrupt file gives what came before, and says where it ends") {
  const std::string plain = pcap_file(numbered_quotes(1, 3));
  const std::string two_and_a_bit = plain.substr(0, plain.size() - 5);
  const auto [file, warning] = GENERATE_COPY(table<std::string, std::string>({
      {two_and_a_bit, "/0, packet 3: the capture is cut off"},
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
      {"Dear diary,\n", "/0: not a pcap, pcapng, FIX log or event file"},
      {"", "no OPRA, MIAX, FIX or MEI message and no event"},
      {pcap_file({sent("10.0.0.2:53", 0, "a name server's query")}), "/0 (skipped: 1 unrecognised_udp)"},
      {pcap_file({}, {.link_type = 105}), "/0: its link type, 802.11, is not supported"},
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
  CHECK_THAT(merged.warnings, contains("notes.txt: not a pcap, pcapng, FIX log or event file; left out"));
}

TEST_CASE("Reading ahead on a thread changes nothing") {
  const TempFolder folder;
  const std::string file = pcap_file(numbered_quotes(1, 30'000));
  const std::string path = folder.write("large", file);
  const Merged threaded = merge_paths({path}, {}, 2);
  CHECK(threaded.counts() == "30000 0 0 0");
  CHECK(threaded.quotes() == merge_paths({path}).quotes());
  CHECK(threaded.accounts.inputs[0].sha256 == sha256_hex(file));
}

}  // namespace tapewatch::test
