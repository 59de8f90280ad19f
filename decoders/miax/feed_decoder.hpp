#pragma once

#include "decoders/ledger.hpp"
#include "decoders/miax/symbology.hpp"
#include "decoders/miax/top_of_market.hpp"
#include "decoders/sequence/unit.hpp"
#include "model/event.hpp"

namespace tapewatch::miax {

struct FeedChannel {
  ChannelId id = 0;
  /// Absent until a message shows it.
  std::optional<Feed> feed;
  /// The second last announced, while nothing has been missed since.
  std::optional<Timestamp> second;
  bool in_test_session = false;
  /// Of the last message. Ids and quotes hold for one date, and one run of sequence numbers.
  Date date;
  std::uint32_t epoch = 0;
  std::uint64_t sequence = 0;
  TopOfMarket live_quotes;
  TopOfMarket test_quotes;

  Session session() const { return in_test_session ? Session::test : Session::regular; }
};

/// The messages of ToM, cToM, AIS and MOR, in sequence, to events that name instruments by MIAX's ids.
class FeedDecoder {
 public:
  /// `later` takes the openings that are announced ahead of their time.
  FeedDecoder(Venue venue, Ledger& ledger, Symbology& symbology, EventSink& sink, EventSink& later)
      : venue_(venue), ledger_(ledger), symbology_(symbology), sink_(sink), later_(later) {}

  void decode(const Unit& message, FeedChannel& channel);

 private:
  void decode_fields(const Unit& message, FeedChannel& channel);
  EventBody read_body(char type, FieldReader& fields, FeedChannel& channel);
  void decode_status(FieldReader& fields, Event event);
  void begin_session(const Unit& first, FeedChannel& channel);

  Venue venue_;
  Ledger& ledger_;
  Symbology& symbology_;
  EventSink& sink_;
  EventSink& later_;
};

}  // namespace tapewatch::miax
