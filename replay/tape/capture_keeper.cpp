#include "replay/tape/capture_keeper.hpp"

#include "decoders/capture/frame.hpp"
#include "decoders/multicast/channel_table.hpp"

namespace tapewatch {

CaptureKeeper::CaptureKeeper(tape::TapeDraft& file, tape::PartFooter& footer, tape::LaneWriter::Thread thread,
                             std::size_t slice_messages)
    : file_(file), footer_(footer), filter_(footer.filter), lanes_(file, thread, slice_messages) {}

void CaptureKeeper::add(const Packet& packet) {
  ++footer_.packet_count;
  if (!passes_filter(packet))
    return add_whole({.captured = packet.captured, .link_type = Packet::filtered_out});
  if (!add_thinned(packet)) add_whole(packet);
}

bool CaptureKeeper::passes_filter(const Packet& packet) {
  try {
    return filter_.passes(packet);
  } catch (const Malformed& fault) {
    throw Error(footer_.path + ": " + fault.what());
  }
}

bool CaptureKeeper::add_thinned(const Packet& packet) {
  Datagram datagram;
  if (!read_lone_datagram(packet.link_type, packet.frame, datagram) || datagram.bytes_cut > 0 ||
      !opra::Block::starts(datagram.payload, datagram.payload.size()))
    return false;
  const opra::Block block(datagram.payload);
  if (!block.checksum_matches() || !opra::take_out_quotes(block, quotes_, other_messages_)) return false;
  const KnownStream* stream = stream_of(datagram.to, block);
  if (stream == nullptr) return false;

  const bool needs_fingerprint =
      !stream->has_line_number || lanes_.rows_held(stream->lane) < fingerprinted_rows;
  const tape::Arrival arrival{stream->number, block.sequence(), packet.captured - block.time(),
                              needs_fingerprint ? block.fingerprint() : 0};
  lanes_.add(stream->lane, footer_.packet_count, block.time(),
             std::span(quotes_).first(block.message_count()), &arrival, other_messages_);
  return true;
}

const CaptureKeeper::KnownStream* CaptureKeeper::stream_of(Endpoint to, const opra::Block& block) {
  const std::uint64_t address = std::uint64_t{to.address} << 16 | to.port;
  const std::uint64_t key = address << 16 | block.version() << 8 | (block.is_overnight() ? 1U : 0U);
  if (const auto known = streams_.find(key); known != streams_.end()) return &known->second;
  if (streams_.size() == max_streams) return nullptr;

  const std::optional<unsigned> line = opra_line_number(to);
  const auto [lane, is_new] = lanes_by_key_.try_emplace(line ? *line : address);
  if (is_new) lane->second = lanes_.add_lane(lane->first);
  footer_.streams.push_back(
      {to.address, to.port, static_cast<std::uint8_t>(block.version()), block.is_overnight()});
  return &(streams_[key] = {static_cast<std::uint32_t>(footer_.streams.size() - 1), lane->second,
                            line.has_value()});
}

void CaptureKeeper::add_whole(const Packet& packet) {
  const NumberedPacket next{footer_.packet_count, packet};
  put_packet(piece_, std::exchange(last_whole_, next), next);
  if (piece_.size() >= piece_bytes) write_piece();
}

void CaptureKeeper::write_piece() {
  if (!piece_.empty()) footer_.whole_packets.push_back(file_.add(piece_));
  piece_.clear();
  last_whole_ = {};
}

void CaptureKeeper::finish() {
  write_piece();
  footer_.lanes = lanes_.finish();
}

}  // namespace tapewatch
