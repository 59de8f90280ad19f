#include "decoders/multicast/multicast_feeds.hpp"

#include <fmt/core.h>

#include "decoders/miax/messages.hpp"
#include "decoders/opra/thin_block.hpp"
#include "decoders/stocks/cta_block.hpp"
#include "decoders/stocks/mold.hpp"
#include "model/conditions.hpp"

namespace tapewatch {
namespace {

using Verdict = Sequencer::Verdict;

static_assert(ChannelTable::max_streams <= Tournament::max_players);

std::uint64_t fingerprint_of(const Unit& unit) { return std::hash<std::string_view>{}(unit.bytes); }

std::string snap_length_cause(const Datagram& datagram) {
  return fmt::format("the capture's snap length cut {} from the datagram",
                     counted(datagram.bytes_cut, "byte"));
}

}  // namespace

MulticastFeeds::MulticastFeeds(const Settings& settings, Ledger& ledger, miax::Symbology& symbology,
                               FeedSink& sink, EventSink& later)
    : ledger_(ledger),
      sink_(sink),
      table_(settings.input.stream_pairs, ledger),
      opra_(ledger, sink),
      miax_(settings.venue, ledger, symbology, sink, later),
      stocks_(ledger, sink) {}

std::optional<Timestamp> MulticastFeeds::stated_time(const Datagram& datagram) {
  const std::string_view payload = datagram.payload;
  if (datagram.is_thin) return opra::ThinBlock(payload).time();
  const auto time_of = [](const auto& block) {
    return block.is_supported() && block.checksum_matches() ? std::optional(block.time()) : std::nullopt;
  };
  if (opra::Block::starts(payload, payload.size())) return time_of(opra::Block(payload));
  if (stocks::CtaBlock::starts(payload, payload.size())) return time_of(stocks::CtaBlock(payload));
  if (std::vector<Unit> messages; stocks::split_mold(payload, messages) && !messages.empty())
    return messages.front().stated;
  std::vector<miax::MachPacket> packets;
  if (!miax::split_mach(payload, packets).empty()) return std::nullopt;
  for (const miax::MachPacket& packet : packets) {
    if (const auto second = miax::announced_second(packet.message)) return second;
  }
  return std::nullopt;
}

std::optional<Protocol> MulticastFeeds::protocol_of(const Datagram& datagram) {
  const std::string_view payload = datagram.payload;
  const std::size_t length = payload.size() + datagram.bytes_cut;
  if (datagram.is_thin || opra::Block::starts(payload, length)) return Protocol::opra;
  if (stocks::CtaBlock::starts(payload, length))
    return stocks::CtaBlock(payload).feed() == Feed::cqs ? Protocol::cqs : Protocol::cts;
  if (stocks::split_mold(payload, mold_messages_) && !mold_messages_.empty()) return Protocol::uqdf;
  const bool is_whole = miax::split_mach(payload, mach_packets_).empty();
  return !mach_packets_.empty() && (is_whole || datagram.bytes_cut > 0) ? std::optional(Protocol::mach)
                                                                        : std::nullopt;
}

Timestamp MulticastFeeds::on_datagram(const Datagram& datagram) {
  MulticastStream* stream = table_.find(datagram.to);
  const std::optional<Protocol> protocol = stream != nullptr ? stream->protocol : protocol_of(datagram);
  if (!protocol ||
      (stream == nullptr && protocol == Protocol::opra && ChannelTable::is_playback(datagram.to))) {
    ledger_.skip_record(datagram.source, protocol                 ? "opra_playback"
                                         : datagram.bytes_cut > 0 ? "unrecognised_cut_udp"
                                                                  : "unrecognised_udp");
    return never;
  }
  if (datagram.is_thin) {
    if (protocol == Protocol::opra) return on_block<opra::ThinBlock>(datagram, stream, *protocol);
    refuse(datagram, *stream->channel, "an OPRA block was sent to another feed's address");
    return never;
  }
  if (protocol == Protocol::opra) return on_block<opra::Block>(datagram, stream, *protocol);
  if (protocol == Protocol::cqs || protocol == Protocol::cts)
    return on_block<stocks::CtaBlock>(datagram, stream, *protocol);
  if (stream == nullptr) stream = &table_.add(datagram.to, *protocol);
  return protocol == Protocol::mach ? on_mach(datagram, *stream) : on_mold(datagram, *stream);
}

void MulticastFeeds::refuse(const Datagram& datagram, const MulticastChannel& channel,
                            std::string_view cause) {
  ++ledger_.counts(channel.id).malformed;
  ledger_.malformed_record(datagram.source, cause);
}

template <typename Block>
Timestamp MulticastFeeds::on_block(const Datagram& datagram, MulticastStream* stream, Protocol protocol) {
  if (stream != nullptr && !Block::starts(datagram.payload, datagram.payload.size() + datagram.bytes_cut)) {
    refuse(datagram, *stream->channel,
           datagram.bytes_cut > 0 ? snap_length_cause(datagram)
                                  : fmt::format("the datagram is not {} block of its stated size",
                                                protocol == Protocol::opra ? "an OPRA" : "a CQS or CTS"));
    return never;
  }
  const Block block(datagram.payload);
  const auto title = [&] { return feed_title(block.feed()); };
  const bool intact = datagram.bytes_cut == 0 && block.checksum_matches();
  if (intact && !block.is_supported()) {
    ledger_.skip_record(datagram.source,
                        protocol == Protocol::opra ? "unsupported_opra_version" : "unsupported_cta_version");
    ledger_.damage(datagram.source, fmt::format("{} version {} is not supported", title(), block.version()));
    return never;
  }
  Unit unit = block.as_unit();
  unit.source = datagram.source;

  if (stream == nullptr && intact && block.is_retransmission() &&
      !table_.is_assigned(datagram.to, protocol)) {
    if (MulticastChannel* line = table_.line_awaiting(unit, block.feed())) {
      settle(unit.source, admit(*line, unit));
    } else {
      ledger_.skip_record(unit.source, "retransmission_for_unknown_line");
      ledger_.warn(unit.source, "a retransmitted block fits no line; input.stream_pairs can name its line");
    }
    return never;
  }
  if (stream == nullptr) stream = &table_.add(datagram.to, protocol);
  if (datagram.bytes_cut > 0 || (intact && unit.messages == 0)) {
    refuse(datagram, *stream->channel,
           intact ? fmt::format("the {} block has no messages", title()) : snap_length_cause(datagram));
    return never;
  }
  if (!intact) {
    ChannelCounts& counts = ledger_.counts(stream->channel->id);
    ++counts.malformed;
    ++counts.bad_checksums;
    ledger_.skip_record(unit.source, "bad_checksum");
    ledger_.damage(unit.source, fmt::format("the {} block's checksum is wrong, so it is not used", title()));
    return never;
  }

  if (table_.seeks_twins(*stream->channel) && block.is_distinctive())
    pair_with_twin(*stream, unit, block.fingerprint());
  settle(unit.source, admit(*stream->channel, unit));
  if (block.is_retransmission()) return never;
  ledger_.clock(unit.source.input).note(datagram.captured, unit.stated, ClockGauge::By::exchange);
  return unit.stated;
}

// A heartbeat gives the next number, and so shows a loss at the end.
void MulticastFeeds::note_mold_heartbeat(const Datagram& datagram, MulticastStream& stream) {
  const std::uint64_t next = stocks::mold_sequence(datagram.payload);
  if (stream.next_sequence == 0 || next <= stream.next_sequence) return;
  admit(*stream.channel, {.sequence = next,
                          .width = 0,
                          .messages = 0,
                          .role = Unit::Role::marker,
                          .fills_packet = false,
                          .stated = datagram.captured - stream.lag,
                          .source = datagram.source});
}

Timestamp MulticastFeeds::on_mold(const Datagram& datagram, MulticastStream& stream) {
  if (!stocks::split_mold(datagram.payload, mold_messages_)) {
    refuse(datagram, *stream.channel,
           datagram.bytes_cut > 0 ? snap_length_cause(datagram)
                                  : "the datagram is not a whole packet of UQDF messages");
    return never;
  }
  std::optional<Verdict> best;
  for (Unit& unit : mold_messages_) {
    unit.source = datagram.source;
    // Every line sends the same administrative and control messages.
    if (unit.bytes[1] == 'Q') pair_with_twin(stream, unit, fingerprint_of(unit));
    best = std::min(best.value_or(Verdict::late), admit(*stream.channel, unit));
  }
  settle(datagram.source, best.value_or(Verdict::fresh));
  if (!best) {
    note_mold_heartbeat(datagram, stream);
    return never;
  }
  stream.next_sequence = mold_messages_.back().end();
  stream.lag = datagram.captured - mold_messages_.back().stated;
  ledger_.clock(datagram.source.input)
      .note(datagram.captured, mold_messages_.back().stated, ClockGauge::By::exchange);
  return mold_messages_.back().stated;
}

Timestamp MulticastFeeds::on_mach(const Datagram& datagram, MulticastStream& stream) {
  using Kind = miax::MachPacket::Kind;
  const std::string_view rest = miax::split_mach(datagram.payload, mach_packets_);
  Timestamp time = never;
  std::optional<Verdict> best;
  for (const miax::MachPacket& packet : mach_packets_) {
    if (packet.session == 0) {
      if (packet.kind == Kind::message) ledger_.skip_messages(datagram.source, "mach_session_zero");
      continue;
    }
    if (packet.kind == Kind::start_of_session) stream.mach->on_start_of_session();
    const bool is_message = packet.kind == Kind::message;
    if (!is_message && (packet.kind == Kind::start_of_session || !stream.mach->reveals_loss(packet)))
      continue;

    const miax::MachPacket* following = &packet == &mach_packets_.back() ? nullptr : &packet + 1;
    Unit unit = is_message ? stream.mach->message_unit(packet, following, datagram.captured)
                           : stream.mach->marker_unit(packet, datagram.captured);
    unit.source = datagram.source;
    if (!is_message) {
      admit(*stream.channel, unit);
      continue;
    }
    unit.fills_packet = mach_packets_.size() == 1;
    best = std::min(best.value_or(Verdict::late), on_mach_message(unit, stream));
    time = unit.stated + unit.sent_after;
    // Other times are inferred from the capture's own clock.
    if (unit.role == Unit::Role::data && miax::time_within_second(unit.bytes))
      ledger_.clock(unit.source.input).note(datagram.captured, unit.stated, ClockGauge::By::exchange);
  }

  if (!rest.empty() || datagram.bytes_cut > 0 || mach_packets_.empty()) {
    const std::string cause = datagram.bytes_cut > 0 ? snap_length_cause(datagram)
                                                     : "the datagram does not end with a whole MACH packet";
    ++ledger_.counts(stream.channel->id).malformed;
    if (!best) {
      ledger_.malformed_record(datagram.source, cause);
      return time;
    }
    ledger_.skip_messages(datagram.source, "malformed");
    ledger_.damage(datagram.source, cause);
  }
  settle(datagram.source, best.value_or(Verdict::fresh));
  return time;
}

Verdict MulticastFeeds::on_mach_message(Unit unit, MulticastStream& stream) {
  auto& decoding = std::get<miax::FeedChannel>(stream.channel->decoding);
  const std::optional<Feed> shown = miax::feed_shown_by(unit.bytes);
  const char type = unit.bytes[0];
  if (shown && (!decoding.feed || type == 'S')) {
    decoding.feed = shown;
    ledger_.set_feed(decoding.id, *shown);
  }
  // Every feed sends the same definitions, and every channel of a feed the same times and states.
  if ((shown && type != 'S') || (decoding.feed && is_one_of(type, "PC")))
    pair_with_twin(stream, unit, fingerprint_of(unit));
  return admit(*stream.channel, unit);
}

void MulticastFeeds::pair_with_twin(MulticastStream& stream, const Unit& unit, std::uint64_t content) {
  MulticastChannel* into = stream.channel;
  MulticastChannel* from = table_.find_twin(*into, unit, content);
  if (from == nullptr) return;
  if (from->rank < into->rank) std::swap(into, from);
  for (const Unit& waiting : table_.merge(*into, *from)) {
    const Verdict verdict = admit(*into, waiting);
    if (verdict == Verdict::duplicate && waiting.fills_packet) ledger_.used_was_duplicate(waiting.source);
    drop(waiting);
  }
  schedule(*into);
  schedule(*from);
}

Verdict MulticastFeeds::admit(MulticastChannel& channel, const Unit& unit) {
  const Sequencer::Admission admission = channel.sequencer.admit(unit);
  if (admission.queued != nullptr) {
    ++units_held_;
    if (!unit.bytes.empty()) admission.queued->bytes = pool_.keep(unit.bytes);
    if (admission.at_front) schedule(channel);
    if (unit.stated < horizon_ && unit.width > 0 &&
        !(std::holds_alternative<miax::FeedChannel>(channel.decoding) && miax::announced_second(unit.bytes)))
        [[unlikely]] {
      ledger_.warn_out_of_order(unit.source, horizon_ - unit.stated);
    }
  } else if (admission.verdict == Verdict::duplicate) {
    ledger_.counts(channel.id, unit.stated).duplicates += unit.messages;
  } else {
    ledger_.skip_messages(unit.source, "arrived_too_late", unit.messages);
  }
  if (admission.verdict == Verdict::restart) [[unlikely]] {
    ledger_.warn(unit.source, fmt::format("the sequence of {} restarts at {} with no reset before it",
                                          ledger_.name_of(channel.id), unit.sequence));
  }
  return admission.verdict;
}

void MulticastFeeds::settle(Source source, Verdict verdict) {
  if (verdict == Verdict::duplicate) return ledger_.duplicate(source);
  if (verdict != Verdict::late) return ledger_.used(source);
  ledger_.skip_record(source, "late_packet");
  ledger_.warn(source,
               "the packet came after its place in the sequence had been passed; a larger input.reorder_ms "
               "would use it");
}

void MulticastFeeds::drop(const Unit& unit) {
  --units_held_;
  if (!unit.bytes.empty()) pool_.drop(unit.bytes);
}

void MulticastFeeds::release_next() {
  MulticastChannel& channel = table_.channel(order_.first_player());
  const Unit& unit = channel.sequencer.front();
  if (const std::optional<Gap> gap = channel.sequencer.gap_before_front()) report_gap(channel, unit, *gap);
  const unsigned repeated = channel.sequencer.repeats_in_front();

  ChannelCounts& counts = ledger_.counts(channel.id, unit.stated);
  counts.messages += unit.messages - repeated;
  counts.duplicates += repeated;
  if (repeated == unit.messages) {
    if (repeated > 0 && unit.fills_packet) ledger_.used_was_duplicate(unit.source);
  } else if (auto* line = std::get_if<opra::Line>(&channel.decoding)) {
    opra_.decode(unit, *line, repeated);
  } else if (const auto* stock_line = std::get_if<stocks::StockLine>(&channel.decoding)) {
    flush();
    stocks_.decode(unit, *stock_line, repeated);
  } else {
    flush();
    miax_.decode(unit, std::get<miax::FeedChannel>(channel.decoding));
  }
  drop(unit);
  channel.sequencer.pop();
  schedule(channel);
}

void MulticastFeeds::report_gap(MulticastChannel& channel, const Unit& after, const Gap& gap) {
  const Timestamp time = std::max(gap.since, after.stated + after.sent_after);
  Session session = Session::regular;
  if (auto* mach = std::get_if<miax::FeedChannel>(&channel.decoding)) {
    mach->second.reset();
    session = mach->session();
  } else if (std::holds_alternative<opra::Line>(channel.decoding) &&
             opra::Block(after.bytes).is_overnight()) {
    session = Session::overnight;
  }
  const Feed feed = ledger_.feed_of(channel.id);
  ledger_.counts(channel.id, time).missing += gap.count;
  ledger_.add_gap(channel.id, gap.first_sequence, gap.count, gap.since, time);
  ledger_.warn(after.source,
               fmt::format("gap on {} {}: {} missing from sequence {}", name(feed),
                           ledger_.name_of(channel.id), with_commas(gap.count), gap.first_sequence));
  flush();
  sink_.on_event({time, after.source, feed, channel.id, session, gap});
}

}  // namespace tapewatch
