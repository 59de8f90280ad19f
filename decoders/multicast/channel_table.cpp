#include "decoders/multicast/channel_table.hpp"

#include <utility>

#include <fmt/core.h>

namespace tapewatch {
namespace {

/// CQS is in 224.0.203 and CTS in 224.0.202, with each B stream 128 above its A stream.
bool is_cta_group(Endpoint to, Protocol protocol) {
  return (protocol == Protocol::cqs || protocol == Protocol::cts) &&
         to.address >> 9 == (224U << 16 | 202U) >> 1;
}

constexpr Feed first_feed_of(Protocol protocol) {
  // Until its messages say more, a MACH channel is listed as ToM.
  constexpr std::array feeds{Feed::opra, Feed::tom, Feed::cqs, Feed::cts, Feed::uqdf};
  return feeds[static_cast<std::size_t>(protocol)];
}

}  // namespace

// Line n is 224.0.204.n and 224.0.206.n on port 45000 + n, and is retransmitted on 46000 + n.
std::optional<unsigned> opra_line_number(Endpoint to) {
  constexpr std::uint32_t opra_groups = 224U << 8;
  const unsigned line = to.port % 1000U;
  const unsigned thousands = to.port / 1000U;
  if (to.address >> 16 != opra_groups || line == 0 || line > 255) return std::nullopt;
  const unsigned third = to.address >> 8 & 0xff;
  const bool live = thousands == 45 && (third == 204 || third == 206) && (to.address & 0xff) == line;
  if (!live && thousands != 46) return std::nullopt;
  // The line of series mappings has addresses outside the plan.
  return line == (live ? 105 : 232) ? 220 : line;
}

bool ChannelTable::is_playback(Endpoint to) {
  const std::uint32_t group = to.address >> 8;
  return (group == (224U << 16 | 205U) || group == (224U << 16 | 207U)) && to.port / 1000 == 47;
}

bool ChannelTable::is_assigned(Endpoint to, Protocol protocol) const {
  return (protocol == Protocol::opra && opra_line_number(to)) || stream_pairs_.contains(to_string(to));
}

void ChannelTable::survey(const Datagram& datagram) {
  if (!opra_line_number(datagram.to) && !is_playback(datagram.to)) survey_.note(datagram);
}

MulticastStream& ChannelTable::add(Endpoint to, Protocol protocol) {
  if (streams_.size() == max_streams) {
    throw Error(fmt::format("the inputs hold more than the limit of {} multicast streams", max_streams));
  }
  MulticastStream stream{protocol,
                         &channel_for(is_assigned(to, protocol) ? to : survey_.first_twin_of(to), protocol)};
  if (protocol == Protocol::mach) stream.mach = std::make_unique<miax::MachStream>();
  return streams_[key_of(to)] = std::move(stream);
}

MulticastChannel& ChannelTable::channel_for(Endpoint to, Protocol protocol) {
  if (const auto pair = stream_pairs_.find(to_string(to)); pair != stream_pairs_.end()) {
    to = parse_endpoint(pair->second).value_or(to);
  }
  if (is_cta_group(to, protocol)) to.address &= ~128U;
  const std::optional<unsigned> line = protocol == Protocol::opra ? opra_line_number(to) : std::nullopt;
  const std::string name = line ? fmt::format("line {}", *line) : to_string(to);
  MulticastChannel*& known = by_name_[{protocol, name}];
  if (known != nullptr) return *known;

  const ChannelId id = ledger_.channel(first_feed_of(protocol), name);
  known = &channels_.emplace_back();
  known->index = channels_.size() - 1;
  known->rank = static_cast<std::uint64_t>(protocol) << 48 | (line ? *line : key_of(to));
  known->id = id;
  known->numbered = line.has_value();
  known->decoding = opra::Line{id};
  if (protocol == Protocol::mach) known->decoding = miax::FeedChannel{id};
  if (is_stock_feed(first_feed_of(protocol))) known->decoding = stocks::StockLine{id};
  has_unnumbered_line_ = has_unnumbered_line_ || (protocol == Protocol::opra && !line);
  return *known;
}

MulticastChannel* ChannelTable::line_awaiting(const Unit& block, Feed feed) {
  MulticastChannel* found = nullptr;
  for (MulticastChannel& each : channels_) {
    if (ledger_.feed_of(each.id) != feed || !each.sequencer.surrounds(block)) continue;
    if (std::exchange(found, &each) != nullptr) return nullptr;
  }
  return found;
}

MulticastChannel* ChannelTable::find_twin(MulticastChannel& channel, const Unit& unit,
                                          std::uint64_t content) {
  const auto feed = static_cast<std::uint64_t>(ledger_.feed_of(channel.id));
  const auto time = static_cast<std::uint64_t>(epoch_ns(unit.stated));
  const std::uint64_t hash = content ^ ((unit.sequence << 4 | feed) * 0x9e3779b97f4a7c15 + time);
  const Fingerprint earlier = std::exchange(fingerprints_[hash % fingerprints_.size()], {hash, &channel});
  if (earlier.hash != hash || earlier.channel == &channel || earlier.channel == nullptr) return nullptr;
  return earlier.channel->numbered && channel.numbered ? nullptr : earlier.channel;
}

Sequencer::Queue ChannelTable::merge(MulticastChannel& into, MulticastChannel& from) {
  for (auto& [key, stream] : streams_) stream.channel = stream.channel == &from ? &into : stream.channel;
  for (auto& [name, channel] : by_name_) channel = channel == &from ? &into : channel;
  for (Fingerprint& each : fingerprints_) each.channel = each.channel == &from ? &into : each.channel;
  ledger_.merge_channels(into.id, from.id);
  if (from.sequencer.has_released_more_than(into.sequencer)) {
    std::swap(into.sequencer, from.sequencer);
    into.decoding = from.decoding;
    std::visit([&](auto& decoding) { decoding.id = into.id; }, into.decoding);
  }
  return std::exchange(from.sequencer, {}).queue();
}

}  // namespace tapewatch
