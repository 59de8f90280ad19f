#include "decoders/tcp/conversation.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/text.hpp"

namespace tapewatch::tcp {
namespace {

Feed feed_of(Protocol protocol) { return protocol == Protocol::fix ? Feed::fix : Feed::mei; }

std::string_view explain(Hole::Cause cause) {
  switch (cause) {
    case Hole::Cause::snap_length:
      return "cut off by the capture's snap length";
    case Hole::Cause::buffer_full:
      return "still missing when the reassembly buffer reached its limit";
    default:
      return "missing from the capture";
  }
}

}  // namespace

std::string describe(const Flow& flow) { return to_string(flow.from) + " to " + to_string(flow.to); }

ChannelId Conversation::channel() {
  if (!channel_) {
    const auto [low, high] = std::minmax(flow_.from, flow_.to);
    channel_ = decoders_.ledger.channel(feed_of(protocol_), to_string(low) + "-" + to_string(high));
  }
  return *channel_;
}

void Conversation::decode(std::string_view message, Arrival arrival) {
  const auto [source, captured] = arrival;
  if (protocol_ == Protocol::mei) mei_.channel = channel();
  const MessageResult result = protocol_ == Protocol::fix
                                   ? decoders_.fix.decode(message, source, captured, decoders_.sink)
                                   : decoders_.mei.decode(message, mei_, source, captured, decoders_.sink);
  channel_ = result.channel;
  if (result.kind == MessageResult::Kind::skipped) decoders_.ledger.skip_messages(source, result.why);
  if (result.kind == MessageResult::Kind::malformed) {
    decoders_.ledger.skip_messages(source, "malformed");
    decoders_.ledger.damage(source, result.why);
  }
  report_hole(arrival);
  if (result.sequence != 0) count_missing(result.sequence, captured);
  last_message_ = captured;
}

void Conversation::count_garbled(std::string_view cause, Arrival arrival) {
  ChannelCounts& counts = decoders_.ledger.counts(channel(), arrival.captured);
  ++counts.messages;
  ++counts.malformed;
  decoders_.ledger.skip_messages(arrival.source, "malformed");
  decoders_.ledger.damage(arrival.source, fmt::format("TCP {}: {}", describe(flow_), cause));
}

void Conversation::note_hole(const Hole& hole) {
  bytes_lost_since_last_sequence_ += hole.bytes;
  if (unreported_) {
    unreported_->bytes += hole.bytes;
  } else {
    unreported_ = hole;
  }
  if (channel_) report_hole(hole.noticed);
}

void Conversation::end(Arrival last) {
  if (is_order_entry(protocol_)) report_hole(last);
}

void Conversation::report_hole(Arrival arrival) {
  if (!unreported_) return;
  const Hole hole = *std::exchange(unreported_, std::nullopt);
  const std::string text = fmt::format("TCP {}: a gap of {}, {}; decoding resumes at the next whole message",
                                       describe(flow_), counted(hole.bytes, "byte"), explain(hole.cause));
  if (hole.cause == Hole::Cause::snap_length) {
    decoders_.ledger.damage(hole.noticed.source, text);
  } else {
    decoders_.ledger.warn(hole.noticed.source, text);
  }
  const Timestamp since = std::min(last_message_.value_or(hole.last_seen), arrival.captured);
  decoders_.ledger.add_gap(channel(), hole.first_byte, hole.bytes, since, arrival.captured);
  decoders_.sink.on_event({arrival.captured, hole.noticed.source, feed_of(protocol_), channel(),
                           Session::regular, Gap{hole.first_byte, hole.bytes, since}});
}

void Conversation::count_missing(std::uint64_t sequence, Timestamp time) {
  const std::uint64_t skipped =
      last_sequence_ != 0 && sequence > last_sequence_ ? sequence - last_sequence_ - 1 : 0;
  // Each message that a hole hides has lost at least one byte to it.
  if (skipped > 0 && skipped <= bytes_lost_since_last_sequence_)
    decoders_.ledger.counts(channel(), time).missing += skipped;
  bytes_lost_since_last_sequence_ = 0;
  last_sequence_ = sequence;
}

}  // namespace tapewatch::tcp
