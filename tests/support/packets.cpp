#include "tests/support/packets.hpp"

#include <algorithm>

#include <arpa/inet.h>

namespace tapewatch::test {
namespace {

std::uint64_t epoch_ms(std::int64_t ms_after_ten) {
  return static_cast<std::uint64_t>(ten_am * 1000LL + ms_after_ten);
}

std::string pcapng_block(std::uint32_t type, std::string body) {
  body.resize((body.size() + 3) / 4 * 4);
  const std::string length = little_endian(body.size() + 12, 4);
  return little_endian(type, 4) + length + body + length;
}

}  // namespace

std::string little_endian(std::uint64_t value, std::size_t bytes) {
  std::string text;
  for (; text.size() < bytes; value >>= 8) text += static_cast<char>(value);
  return text;
}

std::string big_endian(std::uint64_t value, std::size_t bytes) {
  std::string text = little_endian(value, bytes);
  std::reverse(text.begin(), text.end());
  return text;
}

std::string opra_quote(unsigned bid_size) {
  return "Cq A" + std::string(8, '\0') + "XYZ D\x15\x17" + big_endian(500, 2) + big_endian(115, 2) +
         big_endian(bid_size, 2) + big_endian(120, 2) + big_endian(10, 2);
}

std::string opra_control(char type) { return std::string("OH") + type + ' ' + std::string(8, '\0'); }

std::string OpraBlock::bytes() const {
  std::string body;
  for (const std::string& message : messages) body += message;
  if (body.size() % 2 == 0) body += '\0';
  const std::string header = version + big_endian(21 + body.size(), 2) + 'O' + retransmission + session +
                             big_endian(sequence, 4) + big_endian(messages.size(), 1) +
                             big_endian(epoch_ms(ms) / 1000, 4) +
                             big_endian(epoch_ms(ms) % 1000 * 1'000'000, 4);
  unsigned sum = 0;
  for (const char byte : header + body) sum += static_cast<unsigned char>(byte);
  return header + big_endian(sum, 2) + body;
}

std::string mach_packet(std::uint64_t sequence, const std::string& message, char kind, char session) {
  return little_endian(sequence, 8) + little_endian(12 + message.size(), 2) + kind + session + message;
}

std::string mach_second(std::uint32_t seconds_after_ten) {
  return "1" + little_endian(ten_am + seconds_after_ten, 4);
}

std::string tom_bid(unsigned size, std::uint32_t ms_within_second) {
  return "B" + little_endian(ms_within_second * 1'000'000ULL, 4) + little_endian(7, 4) +
         little_endian(115, 2) + little_endian(size, 2) + little_endian(0, 2) + "A";
}

std::string ip_packet(std::uint32_t to, const std::string& payload, std::uint16_t fragment,
                      const std::string& options) {
  const std::size_t header_bytes = 20 + options.size();
  return big_endian(0x4000 | header_bytes / 4 << 8, 2) + big_endian(header_bytes + payload.size(), 2) +
         big_endian(99, 2) + big_endian(fragment, 2) + "\x40\x11" + big_endian(0, 2) +
         big_endian(0x0a000001, 4) + big_endian(to, 4) + options + payload;
}

std::string udp_in_ip(const std::string& to, const std::string& payload) {
  const std::size_t colon = to.find(':');
  return ip_packet(ntohl(inet_addr(to.substr(0, colon).c_str())),
                   big_endian(1234, 2) + big_endian(std::stoul(to.substr(colon + 1)), 2) +
                       big_endian(8 + payload.size(), 2) + big_endian(0, 2) + payload);
}

std::string ethernet(const std::string& ip) { return std::string(12, '\x02') + big_endian(0x0800, 2) + ip; }

std::string pcap_file(const std::vector<CapturedFrame>& frames, PcapStyle style) {
  const auto field = style.big_endian ? big_endian : little_endian;
  std::string file = field(style.nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4, 4) + field(2, 2) + field(4, 2) +
                     field(0, 8) + field(style.snap_length, 4) + field(style.link_type, 4);
  for (const auto& [ms, bytes] : frames) {
    const std::string kept = bytes.substr(0, style.snap_length);
    file += field(epoch_ms(ms) / 1000, 4) +
            field(epoch_ms(ms) % 1000 * (style.nanoseconds ? 1'000'000 : 1000), 4) + field(kept.size(), 4) +
            field(bytes.size(), 4) + kept;
  }
  return file;
}

std::string pcapng_file(const std::vector<CapturedFrame>& frames) {
  std::string file =
      pcapng_block(0x0a0d0d0a, little_endian(0x1a2b3c4d, 4) + little_endian(1, 4) + std::string(8, '\xff')) +
      pcapng_block(1, little_endian(1, 4) + little_endian(65'535, 4));
  for (const auto& [ms, bytes] : frames) {
    const std::uint64_t microseconds = epoch_ms(ms) * 1000;
    file += pcapng_block(6, little_endian(0, 4) + little_endian(microseconds >> 32, 4) +
                                little_endian(microseconds, 4) + little_endian(bytes.size(), 4) +
                                little_endian(bytes.size(), 4) + bytes);
  }
  return file;
}

}  // namespace tapewatch::test
