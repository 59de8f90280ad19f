#pragma once

#include <memory>

#include "decoders/capture/tcp_segment.hpp"
#include "decoders/ledger.hpp"
#include "model/event.hpp"
#include "model/settings.hpp"

namespace tapewatch {

class FixDecoder;

/// Members' TCP connections, FIX or MEI as their content shows, from segments to events.
/// The events may be a little out of time order, and MEI's name instruments by MIAX's ids.
class MemberSessions {
 public:
  /// One for each direction of a connection. At the limit the idlest are forgotten, unrelated ones first.
  static constexpr std::size_t max_streams = 16'384;
  /// What may be held behind holes. Beyond either limit a hole is given up early.
  static constexpr std::size_t max_held_bytes_per_stream = std::size_t{16} << 20;
  static constexpr std::size_t max_held_bytes = std::size_t{256} << 20;

  MemberSessions(const Settings& settings, Ledger& ledger, FixDecoder& fix, EventSink& sink);
  ~MemberSessions();

  /// Takes over settling the segment's record in the ledger, at once or later.
  void on_segment(const TcpSegment& segment);

  /// Gives up on the holes that have been open for too long at this capture time.
  void advance_to(Timestamp captured);

  /// The earliest time that an event from bytes still held behind a hole can have, or `never`.
  Timestamp earliest_held() const;

  void finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
