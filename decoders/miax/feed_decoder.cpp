#include "decoders/miax/feed_decoder.hpp"

#include <fmt/core.h>

#include "decoders/miax/definitions.hpp"
#include "decoders/miax/mach.hpp"
#include "decoders/miax/messages.hpp"
#include "model/conditions.hpp"

namespace tapewatch::miax {

void FeedDecoder::begin_session(const Unit& first, FeedChannel& channel) {
  if (channel.date == eastern_date(first.stated)) {
    for (const ProductId product : channel.live_quotes.quoted_products()) {
      sink_.on_event({first.stated + first.sent_after, first.source, Feed::tom, channel.id, Session::regular,
                      Quote{product, venue_}});
    }
    symbology_.begin_session(channel.id);
  }
  channel.second.reset();
  channel.live_quotes = channel.test_quotes = {};
}

void FeedDecoder::decode(const Unit& message, FeedChannel& channel) {
  // A new session counts from 1, though its first packets may be lost.
  const std::uint64_t last = std::exchange(channel.sequence, message.sequence);
  if (std::exchange(channel.epoch, message.epoch) < message.epoch && 2 * message.sequence <= last + 1)
    begin_session(message, channel);
  try {
    decode_fields(message, channel);
  } catch (const Malformed& error) {
    ++ledger_.counts(channel.id, message.stated).malformed;
    ledger_.skip_messages(message.source, "malformed");
    ledger_.damage(message.source, fmt::format("MIAX message {} of type {}: {}", message.sequence,
                                               in_quotes(message.bytes.substr(0, 1)), error.what()));
  }
}

void FeedDecoder::decode_fields(const Unit& message, FeedChannel& channel) {
  const char type = message.bytes[0];
  if (type == '1') {
    channel.second = announced_second(message.bytes);
    // The stream gives a message another time only if it could not believe this one.
    if (channel.second == std::chrono::floor<std::chrono::seconds>(message.stated)) return;
    channel.second.reset();
    throw Malformed("it does not announce a plausible time");
  }
  if (type == 'S' && message.bytes.size() >= 13)
    symbology_.note_version(channel.id, trim(message.bytes.substr(5, 8)), message.source, message.stated);
  if (symbology_.leaves_out(channel.id, message.source)) return;
  const std::optional<Feed> feed = feed_shown_by(message.bytes);
  if (feed ? feed != channel.feed && type != 'S' : !is_one_of(type, "SPCH")) {
    return ledger_.skip_messages(message.source, "unknown_miax_message_type");
  }
  const std::optional<Duration> within_second = time_within_second(message.bytes);
  if (!within_second) throw Malformed("it has no valid time");

  Event event{.time = channel.second ? *channel.second + *within_second : message.stated,
              .source = message.source,
              .feed = ledger_.feed_of(channel.id),
              .channel = channel.id,
              .session = channel.session()};
  if (const Date date = eastern_date(event.time); date > channel.date) {
    channel.date = date;
    channel.live_quotes = channel.test_quotes = {};
  }
  FieldReader fields(message.bytes.substr(5));
  if (type == 'H') return decode_status(fields, std::move(event));
  event.body = read_body(type, fields, channel);
  sink_.on_event(std::move(event));
}

EventBody FeedDecoder::read_body(char type, FieldReader& fields, FeedChannel& channel) {
  switch (type) {
    case 'S': {
      const std::string_view version = fields.text(8);
      const auto session = fields.integer<std::uint32_t>();
      const char status = fields.letter();
      if (is_one_of(status, "12")) channel.in_test_session = status == '1';
      return system_state(version, session, status);
    }
    case 'P':
      return read_series_definition(fields);
    case 'C':
      return read_strategy_definition(fields);
    case 'T':
      return read_simple_trade(fields, venue_);
    case 'X':
      return read_trade_cancel(fields, venue_);
    case 't':
      return read_complex_trade(fields, venue_);
    case 'L':
      return read_simple_notice(fields);
    case 'l':
      return read_complex_notice(fields);
    case 'F':
      return read_simple_order(fields);
    case 'R':
      return read_complex_order(fields);
    case 'x':
      return read_order_close(fields);
    default:
      break;
  }
  TopOfMarket& quotes = channel.in_test_session ? channel.test_quotes : channel.live_quotes;
  return TopOfMarket::is_simple_quote(type) ? quotes.read_simple(type, fields, venue_)
                                            : quotes.read_complex(type, fields, venue_);
}

void FeedDecoder::decode_status(FieldReader& fields, Event event) {
  const std::string_view underlying = fields.text(11);
  const std::string_view status = fields.bytes(1);
  if (!is_one_of(status[0], "HOR")) throw Malformed(in_quotes(status) + " is not a trading status");
  fields.skip(1);  // reason
  const std::chrono::seconds seconds(fields.integer<std::uint32_t>());
  const Timestamp expected = Timestamp(seconds) + Duration(fields.integer<std::uint32_t>());

  const TradingState state = status == "H" ? TradingState::halted : TradingState::open;
  event.body = Status{std::string(underlying), state};
  if (state == TradingState::open && expected > event.time &&
      eastern_date(expected) == eastern_date(event.time)) {
    event.time = expected;
    return later_.on_event(std::move(event));
  }
  sink_.on_event(std::move(event));
}

}  // namespace tapewatch::miax
