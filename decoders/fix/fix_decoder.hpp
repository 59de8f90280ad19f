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

  /// Looks at a logged message before any is decoded. Returns the time that decode() will give its events,
  /// if it has one.
  std::optional<Timestamp> preview(std::string_view message, Source source);

  /// Whether the event is a cancel or replace that the exchange has refused since it was decoded.
  bool is_retracted(const Event& event) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
