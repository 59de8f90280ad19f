#include "decoders/capture/fragments.hpp"

#include <algorithm>

namespace tapewatch {

std::optional<IpPacket> Fragments::add(const IpPacket& fragment, Source source, Timestamp captured) {
  if (fragment.bytes_cut > 0) {
    ledger_.malformed_record(source, "an IP fragment is cut short by the capture's snap length");
    return std::nullopt;
  }
  const auto packet = find_or_open(fragment, captured);
  if (!packet->pieces.try_emplace(fragment.fragment_offset, Piece{std::string(fragment.payload), source})
           .second) {
    ledger_.duplicate(source);
    return std::nullopt;
  }
  if (!fragment.more_fragments) packet->length = fragment.fragment_offset + fragment.payload.size();
  if (!join(*packet)) {
    if (packet->pieces.size() == max_fragments_per_packet) abandon(packet);
    return std::nullopt;
  }
  for (const auto& [offset, piece] : packet->pieces) {
    if (offset != fragment.fragment_offset) ledger_.used(piece.source);
  }
  open_.erase(packet);
  return IpPacket{
      .from = fragment.from, .to = fragment.to, .protocol = fragment.protocol, .payload = joined_};
}

Fragments::Open Fragments::find_or_open(const IpPacket& fragment, Timestamp captured) {
  while (!open_.empty() && captured - open_.front().opened > lifetime) abandon(open_.begin());
  const auto known = std::find_if(open_.begin(), open_.end(), [&](const OpenPacket& packet) {
    const IpPacket& header = packet.header;
    return header.id == fragment.id && header.from == fragment.from && header.to == fragment.to &&
           header.protocol == fragment.protocol;
  });
  if (known != open_.end()) return known;
  if (open_.size() == max_open_packets) abandon(open_.begin());
  return open_.insert(open_.end(), {.header = fragment, .opened = captured});
}

bool Fragments::join(const OpenPacket& packet) {
  if (!packet.length) return false;
  joined_.clear();
  for (const auto& [offset, piece] : packet.pieces) {
    if (offset > joined_.size()) break;
    joined_.append(piece.bytes, std::min(joined_.size() - offset, piece.bytes.size()));
  }
  if (joined_.size() < *packet.length) return false;
  joined_.resize(*packet.length);
  return true;
}

void Fragments::abandon(Open packet) {
  ledger_.warn(packet->pieces.begin()->second.source, "the other fragments of this IP packet never arrived");
  for (const auto& [offset, piece] : packet->pieces)
    ledger_.skip_record(piece.source, "incomplete_ip_packet");
  open_.erase(packet);
}

void Fragments::finish() {
  while (!open_.empty()) abandon(open_.begin());
}

}  // namespace tapewatch
