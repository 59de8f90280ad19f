#include "decoders/capture/pcapng_reader.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/wire.hpp"

namespace tapewatch {
namespace {

constexpr std::uint32_t section_block = 0x0a0d0d0a;
constexpr std::uint32_t interface_block = 1;
constexpr std::uint32_t obsolete_packet_block = 2;
constexpr std::uint32_t simple_packet_block = 3;
constexpr std::uint32_t enhanced_packet_block = 6;
constexpr std::string_view big_endian_mark = "\x1a\x2b\x3c\x4d";
constexpr std::string_view little_endian_mark = "\x4d\x3c\x2b\x1a";

std::string_view part_of_block(std::string_view body, std::size_t at, std::size_t length) {
  if (at + length > body.size()) throw Malformed("a pcapng block is shorter than its contents");
  return body.substr(at, length);
}

/// The top bit chooses a power of two rather than of ten.
std::uint64_t ticks_at_resolution(std::uint8_t resolution) {
  const bool binary = (resolution & 0x80) != 0;
  const unsigned exponent = resolution & 0x7fU;
  if (exponent > (binary ? 63U : 19U)) throw Malformed("a pcapng interface's time resolution is too fine");
  std::uint64_t ticks = 1;
  for (unsigned i = 0; i < exponent; ++i) ticks *= binary ? 2 : 10;
  return ticks;
}

}  // namespace

// A text file may start with the same line ends, but not go on with a byte-order mark.
bool PcapngReader::recognises(std::string_view start) {
  const std::string_view mark = start.substr(std::min<std::size_t>(8, start.size()), 4);
  return start.starts_with("\n\r\r\n") && (mark == big_endian_mark || mark == little_endian_mark);
}

template <typename Integer>
Integer PcapngReader::field(std::string_view bytes, std::size_t at) const {
  const char* start = part_of_block(bytes, at, sizeof(Integer)).data();
  return big_endian_ ? load_big<Integer>(start) : load_little<Integer>(start);
}

bool PcapngReader::next(Packet& packet) {
  while (!bytes_.at_end()) {
    const auto [type, body] = take_block();
    switch (type) {
      case section_block:
        if (field<std::uint16_t>(body, 0) != 1) throw Malformed("a pcapng section is not of version 1");
        interfaces_.clear();
        break;
      case interface_block:
        add_interface(body);
        break;
      case enhanced_packet_block:
        packet = read_timed_packet(body, interface(field<std::uint32_t>(body, 0)));
        return true;
      case obsolete_packet_block:
        packet = read_timed_packet(body, interface(field<std::uint16_t>(body, 0)));
        return true;
      case simple_packet_block:
        packet = read_simple_packet(body);
        return true;
      default:
        break;
    }
  }
  return false;
}

std::string_view PcapngReader::take(std::size_t length) {
  const std::string_view taken = bytes_.take(length);
  if (taken.size() < length) throw Malformed("truncated pcapng block");
  return taken;
}

PcapngReader::Block PcapngReader::take_block() {
  const std::string header(take(8));
  const auto type = field<std::uint32_t>(header, 0);
  std::size_t taken = header.size();
  if (type == section_block) {
    const std::string_view mark = take(4);
    taken += mark.size();
    big_endian_ = mark == big_endian_mark;
    if (!big_endian_ && mark != little_endian_mark) throw Malformed("a pcapng section has no byte order");
  }
  const std::size_t length = field<std::uint32_t>(header, 4);
  if (length < taken + 4 || length > max_block_bytes) {
    throw Malformed(fmt::format("a pcapng block claims {} bytes; the limit is 16 MiB", length));
  }
  const std::string_view rest = take(length - taken);
  if (field<std::uint32_t>(rest, rest.size() - 4) != length)
    throw Malformed("a pcapng block's two lengths differ");
  return {type, rest.substr(0, rest.size() - 4)};
}

void PcapngReader::add_interface(std::string_view body) {
  constexpr std::uint16_t end_of_options = 0;
  constexpr std::uint16_t time_resolution = 9;
  constexpr std::uint16_t time_offset = 14;
  if (interfaces_.size() == max_interfaces)
    throw Malformed(fmt::format("a pcapng section has more than {} interfaces", max_interfaces));

  Interface added{link_type_from_file(field<std::uint16_t>(body, 0)), field<std::uint32_t>(body, 4)};
  for (std::size_t at = 8; at < body.size();) {
    const auto code = field<std::uint16_t>(body, at);
    if (code == end_of_options) break;
    const std::string_view value = part_of_block(body, at + 4, field<std::uint16_t>(body, at + 2));
    if (code == time_resolution) added.ticks_per_second = ticks_at_resolution(field<std::uint8_t>(value, 0));
    if (code == time_offset) added.offset_seconds = field<std::uint64_t>(value, 0);
    at += 4 + (value.size() + 3) / 4 * 4;
  }
  interfaces_.push_back(added);
}

const PcapngReader::Interface& PcapngReader::interface(std::size_t index) const {
  if (index >= interfaces_.size())
    throw Malformed(fmt::format("a packet names pcapng interface {}, which is not described", index));
  return interfaces_[index];
}

Packet PcapngReader::read_timed_packet(std::string_view body, const Interface& on) {
  __extension__ using Wide = unsigned __int128;
  const auto ticks = std::uint64_t{field<std::uint32_t>(body, 4)} << 32 | field<std::uint32_t>(body, 8);
  // Kept to a pcap file's 32 bits, so that no arithmetic on times can overflow.
  const auto seconds = static_cast<std::uint32_t>(ticks / on.ticks_per_second + on.offset_seconds);
  const Wide nanoseconds = Wide{ticks % on.ticks_per_second} * std::nano::den / on.ticks_per_second;
  last_captured_ =
      Timestamp(std::chrono::seconds(seconds) + Duration(static_cast<std::int64_t>(nanoseconds)));
  return {last_captured_, part_of_block(body, 20, field<std::uint32_t>(body, 12)),
          field<std::uint32_t>(body, 16), on.link_type};
}

/// It states no time, and takes that of the packet before it.
Packet PcapngReader::read_simple_packet(std::string_view body) const {
  const Interface& on = interface(0);
  const auto wire_length = field<std::uint32_t>(body, 0);
  const std::uint32_t kept = on.snap_length == 0 ? wire_length : std::min(wire_length, on.snap_length);
  return {last_captured_, part_of_block(body, 4, kept), wire_length, on.link_type};
}

}  // namespace tapewatch
