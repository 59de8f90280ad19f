#include "decoders/mei/mei_decoder.hpp"

#include <fmt/core.h>

#include "decoders/mei/notifications.hpp"
#include "decoders/mei/requests.hpp"
#include "decoders/mei/sesm.hpp"
#include "decoders/mei/values.hpp"
#include "decoders/miax/definitions.hpp"

namespace tapewatch {
namespace {

Timestamp read_exchange_time(FieldReader& fields, Timestamp captured) {
  const Duration time_of_day(fields.integer<std::int64_t>());
  if (time_of_day < Duration{} || time_of_day >= std::chrono::days(1))
    throw Malformed("its time is not within a day");
  return from_eastern(eastern_date(captured), time_of_day);
}

}  // namespace

MessageResult MeiDecoder::decode(std::string_view packet, MeiFlow& flow, Source source, Timestamp captured,
                                 EventSink& sink) {
  using Kind = MessageResult::Kind;
  mei::Payload payload;
  MessageResult result;
  Timestamp time = captured;
  events_.clear();
  flow.is_members = flow.is_members || mei::is_login(packet);
  try {
    const auto carried = mei::read_packet(packet);
    if (!carried) return {Kind::skipped, "mei_session_packet", flow.channel};
    payload = *carried;
    FieldReader fields(payload.message);
    Reading reading{flow, source, captured, payload.message, fields.bytes(2), fields, captured};
    result = read_message(reading);
    time = reading.time;
  } catch (const Malformed& error) {
    events_.clear();
    result = {Kind::malformed,
              fmt::format("MEI message {}: {}", in_quotes(payload.message.substr(0, 2)), error.what())};
  }
  result.channel = flow.channel;
  result.sequence = payload.sequence;

  ChannelCounts& counts = ledger_.counts(flow.channel, captured);
  ++(result.kind == Kind::duplicate ? counts.duplicates : counts.messages);
  if (result.kind == Kind::malformed) ++counts.malformed;
  const Session session = in_test_session_.contains(flow.channel) ? Session::test : Session::regular;
  for (Event& event : events_) {
    event.time = time;
    event.source = source;
    event.feed = Feed::mei;
    event.channel = flow.channel;
    event.session = session;
    sink.on_event(std::move(event));
  }
  return result;
}

MessageResult MeiDecoder::read_message(Reading& reading) {
  if (mei::is_request(reading.type)) return read_request(reading);
  if (mei::is_notification(reading.type)) return read_notification(reading);
  return reading.type == "ER" || reading.type == "CR" ? read_answer(reading) : skip_unknown(reading);
}

MessageResult MeiDecoder::skip_unknown(const Reading& reading) {
  const bool is_request = reading.flow.is_members || (reading.type[0] >= 'a' && reading.type[1] >= 'a');
  if (!is_request) return {MessageResult::Kind::skipped, "mei_other_message"};
  if (unknown_requests_.emplace(reading.type).second) {
    ledger_.warn(
        reading.source,
        fmt::format("MEI requests of type {} are not read; if they quote or cancel, the replay lacks that",
                    in_quotes(reading.type)));
  }
  return {MessageResult::Kind::skipped, "mei_unknown_request"};
}

MessageResult MeiDecoder::read_request(Reading& reading) {
  FieldReader& fields = reading.fields;
  reading.flow.is_members = true;
  const mei::RequestHeader header = mei::read_request_header(fields, reading.type);
  if (header.sent)
    ledger_.clock(reading.source.input).note(reading.captured, *header.sent, ClockGauge::By::member);
  const std::string type = to_lower(reading.type);
  if (type == "eq" || type == "ce") {
    std::optional<EventBody> body =
        type == "eq" ? mei::read_simple_equote(fields, header) : mei::read_complex_equote(fields, header);
    if (!body) return {MessageResult::Kind::skipped, "mei_unsupported_equote_type"};
    if (std::holds_alternative<Order>(*body))
      new_equotes_.add(new_equotes_.key(reading.flow.channel, header.member, header.client_id));
    add(std::move(*body));
  } else if (type == "xq") {
    add(mei::read_quote_cancel(fields, header));
  } else if (type == "xk") {
    for (MassCancel& cancel : mei::read_liquidity_cancel(fields, header)) add(std::move(cancel));
  } else {
    mei::read_quotes(fields, header, reading.type, home_, events_);
  }
  return events_.empty() ? MessageResult{MessageResult::Kind::skipped, "mei_empty_request"} : MessageResult{};
}

// An acceptance adds nothing to the model's own.
MessageResult MeiDecoder::read_answer(Reading& reading) {
  FieldReader& fields = reading.fields;
  Report report{.id = mei::read_id(fields), .member = mei::read_mpid(fields), .state = ReportState::rejected};
  if (fields.integer<std::uint64_t>() != 0 ||
      !new_equotes_.contains(new_equotes_.key(reading.flow.channel, report.member, report.id)))
    return {MessageResult::Kind::skipped, "mei_other_message"};
  report.text = fields.text(1);
  add(std::move(report));
  return {};
}

MessageResult MeiDecoder::read_notification(Reading& reading) {
  FieldReader& fields = reading.fields;
  const std::string_view type = reading.type;
  if (type == "SU" || type == "SC") {
    // Every login replays the definitions under their first times, so these keep the capture's.
    fields.skip(8);
    add(type == "SU" ? EventBody(miax::read_series_definition(fields))
                     : EventBody(miax::read_strategy_definition(fields)));
    return {};
  }
  const Timestamp stated = read_exchange_time(fields, reading.captured);
  if (type == "SN") {
    read_system_state(reading);
    return {};
  }
  reading.time = stated;
  if (type == "UN") {
    read_trading_status(reading);
  } else if (type == "QP" || type == "QC") {
    add(mei::read_protection(
        fields, type == "QP" ? MassCancelScope::simple_quotes : MassCancelScope::complex_quotes));
  } else {
    add(type == "EN" ? mei::read_execution(fields) : mei::read_cancellation(fields));
  }

  const RecentKeys::Key key = notifications_.key(epoch_ns(stated), reading.message);
  if (notifications_.contains(key)) {
    events_.clear();
    return {MessageResult::Kind::duplicate};
  }
  notifications_.add(key);
  if (type != "UN")
    ledger_.clock(reading.source.input).note(reading.captured, stated, ClockGauge::By::exchange);
  return {};
}

void MeiDecoder::read_system_state(Reading& reading) {
  const std::string_view version = reading.fields.text(8);
  const unsigned session = reading.fields.integer<std::uint8_t>();
  const char status = reading.fields.letter();
  if (status == '1') in_test_session_.insert(reading.flow.channel);
  if (status == '2') in_test_session_.erase(reading.flow.channel);
  add(miax::system_state(version, session, status));
}

void MeiDecoder::read_trading_status(Reading& reading) {
  const std::string underlying(reading.fields.text(11));
  const char status = reading.fields.letter();
  if (std::string_view("HCRO").find(status) == std::string_view::npos)
    mei::refuse(status, "a trading status");
  reading.fields.skip(1);  // reason
  // A login replays the day's statuses, which then say only how things stand.
  if (reading.time < reading.captured - std::chrono::minutes(1)) reading.time = reading.captured;
  if (status == 'C') {
    add(Bulletin{"trading_status", {}, underlying + " status C"});
    return;
  }
  if (status != 'H')
    reading.time = std::max(reading.time, read_exchange_time(reading.fields, reading.captured));
  add(Status{underlying, status == 'H' ? TradingState::halted : TradingState::open});
}

}  // namespace tapewatch
