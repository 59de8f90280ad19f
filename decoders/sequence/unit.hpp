#pragma once

#include <cstdint>
#include <string_view>

#include "model/source.hpp"
#include "model/time.hpp"

namespace tapewatch {

/// What a feed numbers and sends twice: a block of OPRA, CQS or CTS, or a message of MACH or UQDF.
struct Unit {
  enum class Role : std::uint8_t {
    data,
    /// Sets the sequence anew: a start of day, a reset, or the first message of a session.
    opener,
    /// Never the sign of a restart, however low its number.
    retransmission,
    /// Takes no number, and shows only which comes next: a heartbeat or line integrity.
    marker
  };

  std::uint64_t sequence = 0;
  /// How many numbers it takes.
  std::uint16_t width = 1;
  std::uint16_t messages = 1;
  Role role = Role::data;
  /// Whether its packet's entry in the ledger rests on it alone.
  bool fills_packet = true;
  /// Its bytes are an opra::ThinBlock.
  bool is_thin = false;
  /// Which run of numbers it belongs to. Set by the sequencer.
  std::uint32_t epoch = 0;
  /// As the feed states it, and so the same in every copy.
  Timestamp stated;

  /// How much later than `stated` it was sent, where that is only a whole second.
  Duration sent_after{};
  Source source;
  std::string_view bytes;

  std::uint64_t end() const { return sequence + width; }

  /// Line integrity repeats the last number used.
  void make_line_integrity() {
    role = Role::marker;
    width = 0;
    ++sequence;
  }
};

}  // namespace tapewatch
