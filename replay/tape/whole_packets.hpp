#pragma once

#include "db/tape/bytes.hpp"
#include "decoders/capture/packet.hpp"

// A piece of a part's whole packets. Each has the steps in its record and its time, then its link type, its
// length on the wire and its frame.

namespace tapewatch {

struct NumberedPacket {
  std::uint64_t record = 0;
  Packet packet;
};

/// `last` is the one before it in the piece, or is as new.
inline void put_packet(std::string& piece, const NumberedPacket& last, const NumberedPacket& next) {
  const auto bits = [](const NumberedPacket& each) {
    return static_cast<std::uint64_t>(epoch_ns(each.packet.captured));
  };
  tape::put_number(piece, next.record - last.record);
  tape::put_number(piece, tape::step_between(bits(last), bits(next)));
  tape::put_number(piece, tape::step_between(0, static_cast<std::uint64_t>(next.packet.link_type)));
  tape::put_number(piece, next.packet.wire_length);
  tape::put_text(piece, next.packet.frame);
}

/// Replaces the last by the next. Throws Malformed.
inline void take_packet(std::string_view& rest, NumberedPacket& last) {
  Packet& packet = last.packet;
  last.record += tape::take_number(rest);
  const auto time = static_cast<std::int64_t>(
      tape::after_step(static_cast<std::uint64_t>(epoch_ns(packet.captured)), tape::take_number(rest)));
  packet.captured = from_epoch_ns(time);
  packet.link_type = static_cast<int>(tape::after_step(0, tape::take_number(rest)));
  packet.wire_length = tape::take_number(rest);
  packet.frame = tape::take_text(rest);
  tape::require(packet.link_type != Packet::thin_block, "a packet has no link type");
}

}  // namespace tapewatch
