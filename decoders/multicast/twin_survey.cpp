#include "decoders/multicast/twin_survey.hpp"

#include <algorithm>

#include "decoders/miax/messages.hpp"
#include "decoders/opra/thin_block.hpp"
#include "model/conditions.hpp"

namespace tapewatch {

void TwinSurvey::note(const Datagram& datagram) {
  if (datagram.bytes_cut > 0 || std::max(carriers_.size(), streams_.size()) >= max_messages) return;
  const auto note_block = [&](const auto& block) {
    if (block.is_retransmission() || !block.is_distinctive()) return;
    streams_[datagram.to].feed = Feed::opra;
    note_message(datagram.to, absl::HashOf(block.sequence(), epoch_ns(block.time()), block.fingerprint()));
  };
  if (datagram.is_thin) {
    note_block(opra::ThinBlock(datagram.payload));
  } else if (opra::Block::starts(datagram.payload, datagram.payload.size())) {
    note_block(opra::Block(datagram.payload));
  } else if (miax::split_mach(datagram.payload, packets_).empty()) {
    for (const miax::MachPacket& packet : packets_) note_mach(datagram.to, packet);
  }
}

void TwinSurvey::note_mach(Endpoint to, const miax::MachPacket& packet) {
  if (packet.kind != miax::MachPacket::Kind::message || packet.session == 0) return;
  const char type = packet.message[0];
  const std::optional<Feed> shown = miax::feed_shown_by(packet.message);
  if (std::optional<Feed>& feed = streams_[to].feed; shown && (!feed || type == 'S')) feed = shown;
  // Every channel of a feed sends the same times and states.
  if ((shown && type != 'S') || is_one_of(type, "PC"))
    note_message(to, absl::HashOf(packet.sequence, packet.message));
}

void TwinSurvey::note_message(Endpoint to, std::uint64_t hash) {
  std::vector<Endpoint>& carriers = carriers_[hash];
  if (carriers.size() == max_carriers || std::ranges::count(carriers, to) > 0) return;
  for (const Endpoint other : carriers) {
    streams_[to].alike.insert(other);
    streams_[other].alike.insert(to);
  }
  carriers.push_back(to);
}

Endpoint TwinSurvey::first_twin_of(Endpoint to) const {
  const auto stream = streams_.find(to);
  if (stream == streams_.end()) return to;
  const std::optional<Feed> feed = stream->second.feed;
  const std::set<Endpoint>& alike = stream->second.alike;
  const auto on_its_port = [&](Endpoint other) { return other.port == to.port; };
  const auto is_twin = [&](Endpoint other) {
    if (const std::optional<Feed> other_feed = streams_.at(other).feed; feed && other_feed)
      return feed == other_feed;
    // Every feed sends the same definitions, so a stream that has shown no feed needs a second sign:
    // these two, and none of the others that sent them, share a port.
    return on_its_port(other) && alike.size() > 1 && std::ranges::count_if(alike, on_its_port) == 1;
  };
  const auto twin = std::ranges::find_if(alike, is_twin);
  return twin == alike.end() ? to : std::min(to, *twin);
}

}  // namespace tapewatch
