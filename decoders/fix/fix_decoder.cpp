#include "decoders/fix/fix_decoder.hpp"

#include <algorithm>

#include <absl/container/node_hash_map.h>
#include <fmt/core.h>

#include "decoders/byte_sum.hpp"
#include "decoders/fix/crosses.hpp"
#include "decoders/fix/history.hpp"
#include "decoders/fix/orders.hpp"
#include "decoders/fix/reports.hpp"
#include "decoders/fix/routes.hpp"
#include "decoders/fix/values.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace fix {
namespace {

constexpr std::size_t max_comp_id_length = 64;

/// A report has the exchange's own time. Anything else happened when it was captured, or else sent.
Timestamp event_time(Fields fields, std::optional<Timestamp> captured) {
  const bool transacted = fields.has(Tag::transaction_time);
  if (transacted && is_report(type_of(fields))) return read_time(fields, Tag::transaction_time);
  if (captured) return *captured;
  return read_time(fields,
                   transacted && !fields.has(Tag::sending_time) ? Tag::transaction_time : Tag::sending_time);
}

std::uint64_t sequence_of(Fields fields) {
  return static_cast<std::uint64_t>(
      std::max<std::int64_t>(parse_integer(fields[Tag::sequence]).value_or(0), 0));
}

EventBody read_body(const Message& message, const FixSettings& settings) {
  const Fields fields = message.fields;
  switch (message.type) {
    case MessageType::order:
      return read_order(fields);
    case MessageType::complex_order:
      return read_complex_order(fields, settings);
    case MessageType::cross:
      return read_cross(fields, settings);
    case MessageType::complex_cross:
      return read_complex_cross(fields, settings);
    case MessageType::cancel:
      return read_cancel(fields);
    case MessageType::mass_cancel:
      return read_mass_cancel(fields);
    case MessageType::replace:
      return read_replace(fields);
    case MessageType::complex_replace:
      return read_complex_replace(fields, settings);
    case MessageType::trade_change:
      return read_trade_change(fields, settings);
    default:
      return read_report(fields, settings);
  }
}

std::string_view comp_id(Fields fields, Tag tag) { return fields[tag].substr(0, max_comp_id_length); }

/// The key of the sender that a message answers.
std::string answered_sender(Fields fields) {
  return fmt::format("{}{}{}", comp_id(fields, Tag::target), soh, comp_id(fields, Tag::sender));
}

/// The same for both directions.
std::string session_name(std::string_view sender, std::string_view target) {
  if (sender.empty() && target.empty()) return "unknown";
  return fmt::format("{}-{}", std::min(sender, target), std::max(sender, target));
}

void note_member(Sender& sender, std::string_view member) {
  if (sender.members.size() < Sender::max_members && member.size() <= max_comp_id_length &&
      !sender.members.contains(member)) {
    sender.members.emplace(member);
  }
}

}  // namespace
}  // namespace fix

struct FixDecoder::State {
  using Kind = Result::Kind;

  FixSettings settings;
  Venue home;
  Ledger& ledger;
  Duration reorder_window;
  fix::History history;
  absl::node_hash_map<std::string, fix::Sender> senders;
  // Reused by every message.
  fix::FieldList fields;
  std::string sender_key;
  fix::RefusedRequests refused;
  bool has_warned_of_exchange = false;

  fix::Sender& current_sender() {
    const std::string_view sender = fix::comp_id(fields.view(), fix::Tag::sender);
    const std::string_view target = fix::comp_id(fields.view(), fix::Tag::target);
    sender_key.assign(sender).append(1, fix::soh).append(target);
    if (const auto known = senders.find(sender_key); known != senders.end()) return known->second;
    const ChannelId channel = ledger.channel(Feed::fix, fix::session_name(sender, target));
    return senders.emplace(sender_key, fix::Sender{senders.size(), channel}).first->second;
  }

  /// Reports an order, or both of a cross, as rejected at `time`.
  void reject(const fix::Message& message, const fix::Request& order, const fix::Refusal& refusal,
              Timestamp time, EventSink& sink) const {
    std::optional<Venue> routed_to = fix::venue_of(message.fields, settings);
    if (routed_to == home) routed_to.reset();
    for (const std::string& id : {order.id, order.other_id}) {
      if (id.empty()) continue;
      sink.on_event({time, refusal.source, Feed::fix, message.sender.channel, Session::regular,
                     Report{.id = id,
                            .member = order.member,
                            .state = ReportState::rejected,
                            .text = refusal.text,
                            .routed_to = routed_to}});
    }
  }

  Result take_reject(const fix::Message& message, Source source, EventSink& sink) {
    const fix::Refusal refusal = fix::Refusal::of(message.fields, message.time, source);
    const auto asker = senders.find(fix::answered_sender(message.fields));
    const fix::Request* request = asker == senders.end() ? nullptr : asker->second.requests.named_by(refusal);
    if (request != nullptr && !is_new_order(request->type)) refused.retract(*request);
    if (message.type == fix::MessageType::cancel_reject ||
        (request != nullptr && !is_new_order(request->type)))
      return {Kind::skipped, "fix_cancel_reject"};
    if (request == nullptr) {
      if (refusal.id.empty() || !message.fields.has(fix::Tag::target) || !refusal.type ||
          !is_new_order(*refusal.type))
        return {Kind::skipped, "fix_other_reject"};
      reject(message, {.member = std::string(receiving_member(message.fields)), .id = refusal.id}, refusal,
             message.time, sink);
    } else if (!request->was_refused) {
      // While the order still waits out the reorder window, its reject can go right behind it.
      reject(
          message, *request, refusal,
          message.is_captured && message.time - request->time < reorder_window ? request->time : message.time,
          sink);
    }
    return {};
  }

  /// Sends the request's event on, unless it is a cancel or replace that a later message of the logs refuses.
  Result take_request(const fix::Message& message, Source source, EventBody&& body, EventSink& sink) {
    fix::Request request =
        fix::Request::of(message.fields, message.type, message.sequence, message.time, source);
    const fix::Refusal* refusal = refused.foreseen_for(sender_key, request);
    const bool is_sent_on = refusal == nullptr || is_new_order(message.type);
    if (is_sent_on) emit(message, std::move(body), source, sink);
    if (is_sent_on && refusal != nullptr) reject(message, request, *refusal, message.time, sink);
    request.was_refused = refusal != nullptr;
    message.sender.requests.add(std::move(request));
    return is_sent_on ? Result{} : Result{Kind::skipped, "fix_refused_request"};
  }

  /// For a message that interpret() has found to be of use.
  Result take(const fix::Message& message, Source source, EventBody&& body, EventSink& sink) {
    if (is_reject(message.type)) return take_reject(message, source, sink);
    warn_of_unknown_venue(message, body, source);
    if (is_from_member(message.type)) return take_request(message, source, std::move(body), sink);
    emit(message, std::move(body), source, sink);
    return {};
  }

  void complete_report(const fix::Message& message, Source source, Report& report) {
    if (report.state == ReportState::fill_cancelled || report.state == ReportState::fill_corrected)
      history.use_first_trade_id(report);
    if (report.state != ReportState::fill || !settings.routed_fills ||
        !message.fields.has(fix::Tag::exchange))
      return;
    const std::optional<Venue> venue = fix::venue_of_fill(message.fields, settings);
    if (!venue && !std::exchange(has_warned_of_exchange, true)) {
      ledger.warn(source, fmt::format("tag 207 is {}, which is no known venue, so the fill is taken for the "
                                      "home venue's; fix.venues can say which it is",
                                      in_quotes(message.fields[fix::Tag::exchange])));
    }
    // A stock leg always trades elsewhere.
    if (venue != home && !report.is_leg) report.filled_at = venue;
  }

  /// Sets `body` if the message is used. Throws Malformed.
  Result interpret(const fix::Message& message, Source source, EventBody& body) {
    if (history.is_repeat(message)) return {Kind::duplicate};
    if (is_reject(message.type)) return {};
    if (changes_only_clearing(message.type, message.fields)) history.remember_clearing_change(message);
    if ((is_from_member(message.type) || is_report(message.type)) && history.is_other_product(message)) {
      history.remember_product(message, fix::Product::other);
      return {Kind::skipped, "fix_other_product"};
    }
    const std::optional<Venue> venue = fix::venue_of(message.fields, settings);
    if (venue && venue != home && (is_from_member(message.type) || is_report(message.type))) {
      std::optional<EventBody> routed = fix::read_routed(message.type, message.fields, *venue);
      if (!routed) return {Kind::skipped, "fix_other_venue"};
      body = std::move(*routed);
    } else {
      const std::string_view reason = reason_to_skip(message.type, message.fields);
      if (!reason.empty()) return {Kind::skipped, std::string(reason)};
      body = fix::read_body(message, settings);
      if (auto* report = std::get_if<Report>(&body)) complete_report(message, source, *report);
    }
    history.remember_product(message, fix::Product::option);

    const auto* report = std::get_if<Report>(&body);
    return {report != nullptr && history.repeats_report(message, *report) ? Kind::duplicate : Kind::used};
  }

  void verify_checksum(std::string_view bytes, const fix::Message& message, Source source) {
    const std::string_view stated = fields.back().value;
    const char* const end = stated.data() - std::string_view("10=").size();
    const std::uint32_t sum = sum_of_bytes({bytes.data(), end}) % 256;
    if (parse_integer(stated) == sum) return;
    ++ledger.counts(message.sender.channel, message.time).bad_checksums;
    ledger.warn(source, fmt::format("the FIX checksum is {} where the bytes give {:03}; read as it stands",
                                    in_quotes(stated), sum));
  }

  void warn_of_unknown_venue(const fix::Message& message, const EventBody& body, Source source) {
    if (const auto* route = std::get_if<Route>(&body); route != nullptr && route->venue == Venue::unknown) {
      ledger.warn(source,
                  fmt::format("tag 100 is {}, which is no known venue; fix.venues can say which it is",
                              in_quotes(message.fields[fix::Tag::destination])));
    }
  }

  static void emit(const fix::Message& message, EventBody&& body, Source source, EventSink& sink) {
    const auto send = [&](EventBody&& each) {
      sink.on_event(
          {message.time, source, Feed::fix, message.sender.channel, Session::regular, std::move(each)});
    };
    if (is_new_order(message.type) && !std::holds_alternative<Route>(body))
      fix::note_member(message.sender, sending_member(message.fields));
    if (const auto* cancel = std::get_if<MassCancel>(&body);
        cancel != nullptr && cancels_for_firm(message.fields)) {
      for (const std::string& member : message.sender.members) {
        if (member != cancel->member) send(MassCancel{member, cancel->scope});
      }
    }
    send(std::move(body));
  }

  /// Counts the message whose fields were read as far as they could be.
  Result count_malformed(const char* cause, std::optional<Timestamp> captured) {
    const fix::Fields header = fields.view();
    const ChannelId channel = current_sender().channel;
    const auto time = captured ? captured : fix::parse_timestamp(header[fix::Tag::sending_time]);
    ChannelCounts& counts = time ? ledger.counts(channel, *time) : ledger.counts(channel);
    ++counts.messages;
    ++counts.malformed;
    return {Kind::malformed, cause, channel, fix::sequence_of(header)};
  }

  /// Throws Malformed.
  fix::Message parse(std::string_view bytes, std::optional<Timestamp> captured) {
    fields.split(bytes);
    const fix::Fields view = fields.view();
    view.required(fix::Tag::message_type);
    const fix::MessageType type = type_of(view);
    const std::optional<Timestamp> sent = fix::parse_timestamp(view[fix::Tag::sending_time]);
    const bool happened_when_sent = sent && !captured && !is_report(type);
    return {view,
            type,
            current_sender(),
            fix::sequence_of(view),
            sent,
            happened_when_sent ? *sent : fix::event_time(view, captured),
            captured.has_value()};
  }
};

FixDecoder::FixDecoder(const Settings& settings, Ledger& ledger)
    : state_(new State{settings.fix, settings.venue, ledger, settings.input.reorder_ms}) {}

FixDecoder::~FixDecoder() = default;

FixDecoder::Result FixDecoder::decode(std::string_view message, Source source,
                                      std::optional<Timestamp> captured, EventSink& sink) {
  std::optional<fix::Message> parsed;
  EventBody body;
  Result result;
  try {
    result = state_->interpret(parsed.emplace(state_->parse(message, captured)), source, body);
  } catch (const Malformed& error) {
    // It is not remembered, so that a sound copy is still used.
    return state_->count_malformed(error.what(), captured);
  }
  state_->history.remember(*parsed);
  if (captured && parsed->sent) {
    const bool is_exchanges = is_report(parsed->type) || is_reject(parsed->type);
    state_->ledger.clock(source.input)
        .note(*captured, *parsed->sent, is_exchanges ? ClockGauge::By::exchange : ClockGauge::By::member);
  }
  result.channel = parsed->sender.channel;
  result.sequence = parsed->sequence;

  ChannelCounts& counts = state_->ledger.counts(result.channel, parsed->time);
  ++(result.kind == Result::Kind::duplicate ? counts.duplicates : counts.messages);
  state_->verify_checksum(message, *parsed, source);
  if (result.kind == Result::Kind::used) {
    Result taken = state_->take(*parsed, source, std::move(body), sink);
    result.kind = taken.kind;
    result.why = std::move(taken.why);
  }
  return result;
}

bool FixDecoder::is_retracted(const Event& event) const { return state_->refused.is_retracted(event); }

std::optional<Timestamp> FixDecoder::preview(std::string_view message, Source source) {
  fix::FieldList& fields = state_->fields;
  fields.clear();
  for (fix::FieldCursor cursor(message); cursor.advance() == fix::FieldCursor::Step::field;) {
    if (cursor.field().tag == fix::Tag::checksum) break;
    fields.add(cursor.field().tag, cursor.field().value);
    // Only a report's time, and what a reject names, lie beyond the header.
    if (cursor.field().tag != fix::Tag::sending_time) continue;
    const fix::Fields header = fields.view();
    if (header.has(fix::Tag::sending_time) && header.has(fix::Tag::message_type) &&
        !is_report(type_of(header)) && !is_reject(type_of(header)))
      break;
  }
  try {
    const fix::Fields read = fields.view();
    const Timestamp time = fix::event_time(read, std::nullopt);
    if (is_reject(type_of(read)))
      state_->refused.foresee(fix::answered_sender(read), fix::Refusal::of(read, time, source));
    return time;
  } catch (const Malformed&) {
    return std::nullopt;
  }
}

}  // namespace tapewatch
