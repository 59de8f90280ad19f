#pragma once

#include <string_view>
#include <vector>

#include "decoders/ledger.hpp"
#include "decoders/message_result.hpp"
#include "decoders/recent_keys.hpp"
#include "model/event.hpp"

namespace tapewatch {

/// MEI messages to events, which name instruments by MIAX's ids. One decoder serves every connection,
/// so that a notification that is replayed after a new login counts once.
class MeiDecoder {
 public:
  explicit MeiDecoder(Ledger& ledger) : ledger_(ledger) {}

  /// Decodes one whole SesM packet, and counts the message in it on the channel.
  MessageResult decode(std::string_view packet, ChannelId channel, Source source, Timestamp captured,
                       EventSink& sink);

 private:
  // These add to `bodies_`, and throw Malformed.
  MessageResult read_message(std::string_view message, Timestamp& time);
  MessageResult read_notification(std::string_view message, Timestamp& time);
  template <typename Body>
  MessageResult use_or_skip(std::optional<Body> body, std::string_view reason);

  Ledger& ledger_;
  RecentKeys notifications_;
  /// Those of the message in hand. A malformed message gives none.
  std::vector<EventBody> bodies_;
};

}  // namespace tapewatch
