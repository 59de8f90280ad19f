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
  fix::History history;
  absl::node_hash_map<std::string, fix::Sender> senders;
  // Reused by every message.
  fix::FieldList fields;
  std::string sender_key;

  fix::Sender& current_sender() {
    const fix::Fields header = fields.view();
    const std::string_view sender = header[fix::Tag::sender].substr(0, fix::max_comp_id_length);
    const std::string_view target = header[fix::Tag::target].substr(0, fix::max_comp_id_length);
    sender_key.assign(sender).append(1, fix::soh).append(target);
    if (const auto known = senders.find(sender_key); known != senders.end()) return known->second;
    const ChannelId channel = ledger.channel(Feed::fix, fix::session_name(sender, target));
    return senders.emplace(sender_key, fix::Sender{senders.size(), channel}).first->second;
  }

  /// Sets `body` if the message is used. Throws Malformed.
  Result interpret(const fix::Message& message, EventBody& body) {
    if (history.is_repeat(message)) return {Kind::duplicate};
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
            happened_when_sent ? *sent : fix::event_time(view, captured)};
  }
};

FixDecoder::FixDecoder(const Settings& settings, Ledger& ledger)
    : state_(new State{settings.fix, settings.venue, ledger}) {}

FixDecoder::~FixDecoder() = default;

FixDecoder::Result FixDecoder::decode(std::string_view message, Source source,
                                      std::optional<Timestamp> captured, EventSink& sink) {
  std::optional<fix::Message> parsed;
  EventBody body;
  Result result;
  try {
    result = state_->interpret(parsed.emplace(state_->parse(message, captured)), body);
  } catch (const Malformed& error) {
    // It is not remembered, so that a sound copy is still used.
    return state_->count_malformed(error.what(), captured);
  }
  state_->history.remember(*parsed);
  result.channel = parsed->sender.channel;
  result.sequence = parsed->sequence;

  ChannelCounts& counts = state_->ledger.counts(result.channel, parsed->time);
  ++(result.kind == Result::Kind::duplicate ? counts.duplicates : counts.messages);
  state_->verify_checksum(message, *parsed, source);
  if (result.kind == Result::Kind::used) {
    state_->warn_of_unknown_venue(*parsed, body, source);
    State::emit(*parsed, std::move(body), source, sink);
  }
  return result;
}

std::optional<Timestamp> FixDecoder::logged_time(std::string_view message) {
  thread_local fix::FieldList fields;
  fields.clear();
  for (fix::FieldCursor cursor(message); cursor.advance() == fix::FieldCursor::Step::field;) {
    if (cursor.field().tag == fix::Tag::checksum) break;
    fields.add(cursor.field().tag, cursor.field().value);
    // Only a report's time lies beyond the header.
    if (cursor.field().tag != fix::Tag::sending_time) continue;
    const fix::Fields header = fields.view();
    if (header.has(fix::Tag::sending_time) && header.has(fix::Tag::message_type) &&
        !is_report(type_of(header)))
      break;
  }
  try {
    return fix::event_time(fields.view(), std::nullopt);
  } catch (const Malformed&) {
    return std::nullopt;
  }
}

}  // namespace tapewatch
