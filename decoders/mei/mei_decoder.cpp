#include "decoders/mei/mei_decoder.hpp"

#include <fmt/core.h>

#include "decoders/mei/notifications.hpp"
#include "decoders/mei/requests.hpp"
#include "decoders/mei/sesm.hpp"
#include "decoders/miax/definitions.hpp"

namespace tapewatch {

MessageResult MeiDecoder::decode(std::string_view packet, ChannelId channel, Source source,
                                 Timestamp captured, EventSink& sink) {
  using Kind = MessageResult::Kind;
  mei::Payload payload;
  MessageResult result;
  Timestamp time = captured;
  bodies_.clear();
  try {
    const auto carried = mei::read_packet(packet);
    if (!carried) return {Kind::skipped, "mei_session_packet", channel};
    payload = *carried;
    result = read_message(payload.message, time);
  } catch (const Malformed& error) {
    result = {Kind::malformed,
              fmt::format("MEI message {}: {}", in_quotes(payload.message.substr(0, 2)), error.what())};
  }
  result.channel = channel;
  result.sequence = payload.sequence;

  ChannelCounts& counts = ledger_.counts(channel, captured);
  ++(result.kind == Kind::duplicate ? counts.duplicates : counts.messages);
  if (result.kind == Kind::malformed) ++counts.malformed;
  for (EventBody& body : bodies_)
    sink.on_event({time, source, Feed::mei, channel, Session::regular, std::move(body)});
  return result;
}

template <typename Body>
MessageResult MeiDecoder::use_or_skip(std::optional<Body> body, std::string_view reason) {
  if (!body) return {MessageResult::Kind::skipped, std::string(reason)};
  bodies_.emplace_back(std::move(*body));
  return {};
}

MessageResult MeiDecoder::read_message(std::string_view message, Timestamp& time) {
  FieldReader fields(message);
  const std::string_view type = fields.bytes(2);
  if (type == "EN" || type == "XN") return read_notification(message, time);
  if (type == "eq") return use_or_skip(mei::read_simple_equote(fields), "mei_unsupported_equote_type");
  if (type == "ce") return use_or_skip(mei::read_complex_equote(fields), "mei_unsupported_equote_type");
  if (type == "xk") return use_or_skip(mei::read_liquidity_cancel(fields), "mei_empty_request");
  if (type == "qq") {
    for (MakerQuote& quote : mei::read_quotes(fields)) bodies_.emplace_back(std::move(quote));
    if (bodies_.empty()) return {MessageResult::Kind::skipped, "mei_empty_request"};
  } else if (type == "xq") {
    bodies_.emplace_back(mei::read_quote_cancel(fields));
  } else if (type == "SU" || type == "SC") {
    // Every login replays the definitions under their first times, so these keep the capture's.
    fields.skip(8);
    bodies_.push_back(type == "SU" ? EventBody(miax::read_series_definition(fields))
                                   : EventBody(miax::read_strategy_definition(fields)));
  } else {
    return {MessageResult::Kind::skipped, "mei_other_message"};
  }
  return {};
}

MessageResult MeiDecoder::read_notification(std::string_view message, Timestamp& time) {
  FieldReader fields(message);
  const std::string_view type = fields.bytes(2);
  const Duration time_of_day(fields.integer<std::int64_t>());
  if (time_of_day < Duration{} || time_of_day >= std::chrono::days(1))
    throw Malformed("its time is not within a day");
  time = from_eastern(eastern_date(time), time_of_day);
  Report report = type == "EN" ? mei::read_execution(fields) : mei::read_cancellation(fields);

  const RecentKeys::Key key = notifications_.key(epoch_ns(time), message);
  if (notifications_.contains(key)) return {MessageResult::Kind::duplicate};
  notifications_.add(key);
  bodies_.emplace_back(std::move(report));
  return {};
}

}  // namespace tapewatch
