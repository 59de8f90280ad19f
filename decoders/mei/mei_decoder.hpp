#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "decoders/ledger.hpp"
#include "decoders/message_result.hpp"
#include "decoders/recent_keys.hpp"
#include "decoders/wire.hpp"
#include "model/event.hpp"

namespace tapewatch {

/// One direction of an MEI connection.
struct MeiFlow {
  ChannelId channel = 0;
  /// It has carried a login or a request.
  bool is_members = false;
};

/// MEI messages to events, which name instruments by MIAX's ids. One decoder serves every connection,
/// so that a notification that is replayed after a new login counts once.
class MeiDecoder {
 public:
  MeiDecoder(Venue home, Ledger& ledger) : home_(home), ledger_(ledger) {}

  /// Decodes one whole SesM packet, and counts the message in it on the channel.
  MessageResult decode(std::string_view packet, MeiFlow& flow, Source source, Timestamp captured,
                       EventSink& sink);

 private:
  /// The message in hand, and what it has given so far.
  struct Reading {
    MeiFlow& flow;
    Source source;
    Timestamp captured;
    std::string_view message;
    std::string_view type;
    /// After the type.
    FieldReader fields;
    /// Of its events.
    Timestamp time;
  };

  void add(EventBody&& body) { events_.emplace_back().body = std::move(body); }
  // These add to `events_`, and throw Malformed.
  MessageResult read_message(Reading& reading);
  MessageResult read_request(Reading& reading);
  MessageResult read_answer(Reading& reading);
  MessageResult read_notification(Reading& reading);
  void read_system_state(Reading& reading);
  void read_trading_status(Reading& reading);
  MessageResult skip_unknown(const Reading& reading);

  Venue home_;
  Ledger& ledger_;
  RecentKeys notifications_;
  RecentKeys new_equotes_;
  std::set<ChannelId> in_test_session_;
  std::set<std::string, std::less<>> unknown_requests_;
  /// Those of the message in hand. A malformed message gives none.
  std::vector<Event> events_;
};

}  // namespace tapewatch
