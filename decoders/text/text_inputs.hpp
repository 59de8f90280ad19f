#pragma once

#include <memory>

#include "decoders/byte_stream.hpp"
#include "decoders/ledger.hpp"
#include "model/event.hpp"

namespace tapewatch {

class FixDecoder;

/// Every event file and FIX log of a replay, as one stream of events in time order.
class TextInputs {
 public:
  TextInputs(Ledger& ledger, FixDecoder& fix);
  ~TextInputs();

  /// Whether add() would take it. Reads as far as it must to tell.
  static bool recognises(ByteStream& content, const Ledger::Warn& warn);

  /// Reads an input to its end, and sets its format in the ledger. Returns false, having counted
  /// nothing, if it is neither an event file nor a FIX log. Call for every input before the rest.
  bool add(InputId input, ByteStream& content, Duration clock_offset);

  /// The time of the next record, or `never`.
  Timestamp next_time();

  /// Decodes that record.
  void emit_next(EventSink& sink);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
