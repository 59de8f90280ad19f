#pragma once

#include <string>

#include "decoders/tcp/member_sessions.hpp"
#include "tests/decoders/order_entry_bench.hpp"

namespace tapewatch::test::order_entry {

/// Message `number` of a session: the cancel of the order with that id. 77 bytes for one digit.
inline std::string numbered_cancel(int number) {
  const std::string text = std::to_string(number);
  return fix_message("35=F|49=BD1|56=EMLD|34=" + text + "|52=20230315-14:00:00.000|41=" + text + "|");
}

/// Hands segments to MemberSessions as a capture would. A position counts the bytes after the SYN.
struct Tap : Bench {
  using Bench::Bench;

  TcpSegment segment(std::size_t position, std::string_view payload) const {
    return {.captured = now,
            .from = from,
            .to = to,
            .sequence = initial_sequence + 1 + static_cast<std::uint32_t>(position),
            .payload = payload};
  }
  void capture(TcpSegment segment) {
    ledger.read(0);
    segment.source = {0, ledger.input(0).records};
    sessions.on_segment(segment);
  }
  void syn() {
    capture({.captured = now, .from = from, .to = to, .sequence = initial_sequence, .syn = true});
  }
  void send(std::size_t position, std::string_view payload) { capture(segment(position, payload)); }
  void fin(std::size_t position) {
    TcpSegment last = segment(position, {});
    last.fin = true;
    capture(last);
  }
  void wait(Duration duration) { sessions.advance_to(now += duration); }

  /// Ends the capture, and says how its records were settled.
  std::string finish() {
    sessions.finish();
    const InputAccount& input = ledger.input(0);
    return std::to_string(input.used) + " used, " + std::to_string(input.duplicates) + " duplicate, " +
           std::to_string(input.skipped) + " skipped";
  }

  MemberSessions sessions{settings, ledger, fix, *this};
  Timestamp now = ten_am;
  Endpoint from{0x0a000001, 40000};
  Endpoint to{0x0a000002, 9878};
  /// It wraps inside the second message.
  std::uint32_t initial_sequence = 0xffff'ff90;
};

}  // namespace tapewatch::test::order_entry
