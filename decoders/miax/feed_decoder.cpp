#include "decoders/miax/feed_decoder.hpp"

#include <fmt/core.h>

#include "decoders/miax/definitions.hpp"
#include "decoders/miax/mach.hpp"
#include "decoders/miax/messages.hpp"
#include "model/conditions.hpp"

namespace tapewatch::miax {
namespace {

Bulletin read_system_state(FieldReader& fields, FeedChannel& channel) {
  const std::string_view version = fields.text(8);
  const auto session = fields.integer<std::uint32_t>();
  const std::string_view status = fields.bytes(1);
  if (status == "1" || status == "2") channel.in_test_session = status == "1";
  const std::string meaning = status == "S"   ? "start of system hours"
                              : status == "C" ? "end of system hours"
                              : status == "1" ? "start of test session"
                              : status == "2" ? "end of test session"
                                              : "status " + in_quotes(status);
  return {"system_state", {}, fmt::format("{} session {}: {}", version, session, meaning)};
}

}  // namespace

void FeedDecoder::decode(const Unit& message, FeedChannel& channel) {
  try {
    decode_fields(message, channel);
  } catch (const Malformed& error) {
    ++ledger_.counts(channel.id, message.time()).malformed;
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
  const std::optional<Feed> feed = feed_shown_by(message.bytes);
  if (feed ? feed != channel.feed && type != 'S' : !is_one_of(type, "SPCH")) {
    return ledger_.skip_messages(message.source, "unknown_miax_message_type");
  }
  const std::optional<Duration> within_second = time_within_second(message.bytes);
  if (!within_second) throw Malformed("it has no valid time");

  Event event{
      .time = channel.second ? *channel.second + *within_second + message.clock_offset : message.time(),
      .source = message.source,
      .feed = ledger_.feed_of(channel.id),
      .channel = channel.id,
      .session = channel.session()};
  if (const Date date = eastern_date(event.time); date > date_) {
    date_ = date;
    live_quotes_.clear();
    test_quotes_.clear();
  }
  FieldReader fields(message.bytes.substr(5));
  if (type == 'H') return decode_status(fields, std::move(event), message.clock_offset);
  event.body = read_body(type, fields, channel);
  sink_.on_event(std::move(event));
}

EventBody FeedDecoder::read_body(char type, FieldReader& fields, FeedChannel& channel) {
  switch (type) {
    case 'S':
      return read_system_state(fields, channel);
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
  TopOfMarket& quotes = channel.in_test_session ? test_quotes_ : live_quotes_;
  return TopOfMarket::is_simple_quote(type) ? quotes.read_simple(type, fields)
                                            : quotes.read_complex(type, fields);
}

void FeedDecoder::decode_status(FieldReader& fields, Event event, Duration clock_offset) {
  const std::string_view underlying = fields.text(11);
  const std::string_view status = fields.bytes(1);
  if (!is_one_of(status[0], "HOR")) throw Malformed(in_quotes(status) + " is not a trading status");
  fields.skip(1);  // reason
  const std::chrono::seconds seconds(fields.integer<std::uint32_t>());
  const Timestamp expected = Timestamp(seconds) + Duration(fields.integer<std::uint32_t>()) + clock_offset;

  const TradingState state = status == "H" ? TradingState::halted : TradingState::open;
  event.body = Status{std::string(underlying), state};
  if (state == TradingState::open && expected > event.time && eastern_date(expected) == date_) {
    event.time = expected;
    return later_.on_event(std::move(event));
  }
  sink_.on_event(std::move(event));
}

}  // namespace tapewatch::miax
