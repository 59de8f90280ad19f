#pragma once

#include <variant>

#include "model/exchange_record.hpp"
#include "model/market_data.hpp"
#include "model/order_flow.hpp"
#include "model/source.hpp"

namespace tapewatch {

/// Only the regular session is replayed. The others are decoded and counted.
enum class Session : std::uint8_t { regular, test, overnight };
constexpr auto names_of(Session /*unused*/) { return names("regular", "test", "overnight"); }

using EventBody = std::variant<SeriesDefinition, StrategyDefinition, Quote, Trade, Status, Gap, Bulletin,
                               Order, Cross, MakerQuote, Cancel, Replace, MassCancel, AuctionNotice, Report,
                               BookOrder, BookOrderClosed, Nbbo, Route>;

struct Event {
  Timestamp time;
  Source source;
  /// The feed that first carried it, even when it is read back from an event file.
  Feed feed = Feed::events;
  ChannelId channel = 0;
  Session session = Session::regular;
  EventBody body;
};

/// Whether it is a Quote or an Nbbo.
inline bool is_quotation(const EventBody& body) {
  return std::holds_alternative<Quote>(body) || std::holds_alternative<Nbbo>(body);
}

/// The instrument that the event names, or null if its type has none. A definition has none.
const Instrument* instrument_of(const EventBody& body);
Instrument* instrument_of(EventBody& body);

class EventSink {
 public:
  virtual ~EventSink() = default;
  virtual void on_event(Event&& event) = 0;
};

}  // namespace tapewatch
