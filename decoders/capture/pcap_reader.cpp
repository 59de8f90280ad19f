#include "decoders/capture/pcap_reader.hpp"

#include <fmt/core.h>

#include "decoders/wire.hpp"

namespace tapewatch {
namespace {

constexpr std::uint32_t microsecond_magic = 0xa1b2c3d4;
constexpr std::uint32_t nanosecond_magic = 0xa1b23c4d;
/// An old Linux tcpdump's, whose packet headers also name an interface and a protocol.
constexpr std::uint32_t modified_magic = 0xa1b2cd34;

bool is_pcap_magic(std::uint32_t number) {
  return number == microsecond_magic || number == nanosecond_magic || number == modified_magic;
}

}  // namespace

bool PcapReader::recognises(std::string_view start) {
  return start.size() >= 4 && (is_pcap_magic(load_little<std::uint32_t>(start.data())) ||
                               is_pcap_magic(load_big<std::uint32_t>(start.data())));
}

inline std::string_view PcapReader::take(std::size_t length, std::string_view what) {
  const std::string_view taken = bytes_.take(length);
  if (taken.size() < length) [[unlikely]] {
    throw Malformed(fmt::format("truncated {}, with {} of {} bytes", what, taken.size(), length));
  }
  return taken;
}

template <typename Integer>
Integer PcapReader::field(std::string_view bytes, std::size_t at) const {
  return big_endian_ ? load_big<Integer>(&bytes[at]) : load_little<Integer>(&bytes[at]);
}

void PcapReader::read_file_header(std::string_view start) {
  if (!recognises(start)) throw Malformed("it has no pcap file header");
  big_endian_ = is_pcap_magic(load_big<std::uint32_t>(start.data()));
  const auto magic = field<std::uint32_t>(start, 0);
  const auto major = field<std::uint16_t>(start, 4);
  const auto minor = field<std::uint16_t>(start, 6);
  if (major != 2 || minor > 4) throw Malformed(fmt::format("pcap version {}.{} is not known", major, minor));
  lengths_may_be_swapped_ = minor < 4;
  tick_ = magic == nanosecond_magic ? Duration(1) : std::chrono::microseconds(1);
  extra_header_bytes_ = magic == modified_magic ? 8 : 0;
  // The top six bits say whether frames end in a check sequence, which is never read.
  link_type_ = link_type_from_file(field<std::uint32_t>(take(8, "pcap file header"), 4) & 0x03ff'ffff);
  has_file_header_ = true;
}

// A file's header has a magic number where a packet's has its time, and a zero where it has a length.
bool PcapReader::starts_another_file(std::string_view header) {
  return (load_little<std::uint32_t>(&header[8]) == 0 || load_little<std::uint32_t>(&header[12]) == 0) &&
         recognises(header);
}

bool PcapReader::next(Packet& packet) {
  while (!bytes_.at_end()) {
    const std::string_view header = take(16, "pcap header");
    if (!has_file_header_ || starts_another_file(header)) [[unlikely]] {
      read_file_header(header);
      continue;
    }
    // Both fields are unsigned 32-bit numbers, and so cannot overflow a Timestamp.
    packet.captured = Timestamp(std::chrono::seconds(field<std::uint32_t>(header, 0)) +
                                field<std::uint32_t>(header, 4) * tick_);
    std::size_t kept = field<std::uint32_t>(header, 8);
    packet.wire_length = field<std::uint32_t>(header, 12);
    if (lengths_may_be_swapped_ && kept > packet.wire_length) std::swap(kept, packet.wire_length);
    if (kept > max_packet_bytes) {
      throw Malformed(fmt::format("a pcap packet claims {} bytes; the limit is 256 KiB", kept));
    }
    packet.frame = take(extra_header_bytes_ + kept, "pcap packet");
    packet.frame.remove_prefix(extra_header_bytes_);
    packet.link_type = link_type_;
    return true;
  }
  return false;
}

}  // namespace tapewatch
