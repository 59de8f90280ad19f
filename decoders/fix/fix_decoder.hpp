#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "decoders/ledger.hpp"
#include "decoders/message_result.hpp"
#include "model/event.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// FIX messages to events. One decoder serves every connection and log of a replay, so that a
/// message seen twice counts once.
class FixDecoder {
 public:
  using Result = MessageResult;

  FixDecoder(const Settings& settings, Ledger& ledger);
  ~FixDecoder();

  /// Decodes one whole message, from "8=FIX" through its checksum, with SOH between its fields, and
  /// counts it on its session's channel. `captured` is absent for a log.
  Result decode(std::string_view message, Source source, std::optional<Timestamp> captured, EventSink& sink);

  /// The time that decode() gives a logged message's events, if the message has one.
  static std::optional<Timestamp> logged_time(std::string_view message);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
