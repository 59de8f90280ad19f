#pragma once

#include "decoders/ledger.hpp"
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

  Session session() const { return in_test_session ? Session::test : Session::regular; }
};

/// The messages of ToM, cToM, AIS and MOR, in sequence, to events that name instruments by MIAX's ids.
class FeedDecoder {
 public:
  /// `later` takes the openings that are announced ahead of their time.
  FeedDecoder(Venue venue, Ledger& ledger, EventSink& sink, EventSink& later)
      : venue_(venue),
        ledger_(ledger),
        sink_(sink),
        later_(later),
        live_quotes_(venue),
        test_quotes_(venue) {}

  void decode(const Unit& message, FeedChannel& channel);

 private:
  void decode_fields(const Unit& message, FeedChannel& channel);
  EventBody read_body(char type, FieldReader& fields, FeedChannel& channel);
  void decode_status(FieldReader& fields, Event event, Duration clock_offset);

  Venue venue_;
  Ledger& ledger_;
  EventSink& sink_;
  EventSink& later_;
  Date date_;
  TopOfMarket live_quotes_;
  TopOfMarket test_quotes_;
};

}  // namespace tapewatch::miax
