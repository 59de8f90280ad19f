#include "replay/sources/capture_file.hpp"

#include <algorithm>

#include "decoders/opra/thin_block.hpp"
#include "model/error.hpp"

namespace tapewatch {

namespace {

Datagram thin_datagram(const Packet& packet) {
  return {.to = opra::ThinBlock(packet.frame).destination(), .payload = packet.frame, .is_thin = true};
}

}  // namespace

CaptureFile::CaptureFile(InputId input, std::unique_ptr<InputContent> content, Duration clock_offset,
                         PacketHandlers handlers)
    : input_(input),
      place_(content->file().place()),
      clock_offset_(clock_offset),
      handlers_(handlers),
      content_(std::move(content)) {
  if (!content_->file().can_reopen()) return;
  probe();
  content_.reset();
}

std::unique_ptr<PacketStream> CaptureFile::open_packets() const {
  return place_.kept ? place_.kept->packets() : std::make_unique<CaptureReader>(*content_);
}

void CaptureFile::probe() {
  const std::unique_ptr<PacketStream> reader = open_packets();
  Packet packet;
  for (std::uint64_t count = 0; count < packets_to_find_clock && reader->next(packet); ++count) {
    if (count == 0) captured_ = packet.captured;
    if (!passes_filter(packet)) continue;
    Datagram datagram;
    if (packet.link_type == Packet::thin_block) {
      datagram = thin_datagram(packet);
    } else if (!read_lone_datagram(packet.link_type, packet.frame, datagram)) {
      continue;
    }
    handlers_.feeds.survey(datagram);
    if (lag_) continue;
    if (const auto stated = MulticastFeeds::stated_time(datagram)) {
      lag_ = std::max(packet.captured + clock_offset_ - *stated, Duration{});
    }
  }
  lag_ = lag_.value_or(Duration{});
  frontier_ = captured() - *lag_;
}

InputContent& CaptureFile::open() {
  if (!content_) content_ = std::make_unique<InputContent>(place_);
  reader_ = open_packets();
  return *content_;
}

bool CaptureFile::fetch() {
  if (!reader_->next(packet_)) return false;
  ++record_;
  handlers_.ledger.read(input_);
  captured_ = packet_.captured;
  if (!lag_ && record_ > packets_to_find_clock) lag_ = Duration{};
  if (lag_) frontier_ = captured() - *lag_;
  return true;
}

bool CaptureFile::read_some(Duration stride) {
  constexpr int burst = 64;
  const Timestamp limit = frontier_ + stride;
  for (int count = 0; count < burst && frontier_ <= limit; ++count) {
    if (holds_packet_) dispatch();
    holds_packet_ = fetch();
    if (!holds_packet_) return false;
  }
  return true;
}

bool CaptureFile::passes_filter(const Packet& packet) const {
  // A tape's filter was applied when it was indexed.
  if (place_.kept) return packet.link_type != Packet::filtered_out;
  try {
    return handlers_.filter.passes(packet);
  } catch (const Malformed& fault) {
    throw Error(place_.path + ": " + fault.what());
  }
}

void CaptureFile::dispatch() {
  const Source source{input_, record_};
  if (!passes_filter(packet_)) return handlers_.ledger.skip_record(source, "filtered_out");
  if (packet_.link_type == Packet::thin_block) return dispatch_datagram(thin_datagram(packet_), source);
  IpPacket packet;
  for (FrameStatus status = read_ip_packet(packet_.link_type, packet_.frame, packet);;
       status = leave_tunnel(packet)) {
    if (status != FrameStatus::ok) return refuse(source, status);
    if (packet.protocol != IpPacket::udp && packet.protocol != IpPacket::tcp && !is_tunnel(packet))
      return handlers_.ledger.skip_record(source, "not_udp_or_tcp");
    if (packet.is_fragment()) {
      const std::optional<IpPacket> whole = handlers_.fragments.add(packet, source, captured());
      if (!whole) return;
      packet = *whole;
    }
    if (!is_tunnel(packet)) return dispatch_transport(packet, source);
  }
}

void CaptureFile::dispatch_transport(const IpPacket& packet, Source source) {
  if (packet.protocol == IpPacket::udp) {
    Datagram datagram;
    const FrameStatus status = read_udp(packet, datagram);
    return status == FrameStatus::ok ? dispatch_datagram(datagram, source) : refuse(source, status);
  }
  TcpSegment segment{.source = source, .captured = captured()};
  if (const FrameStatus status = read_tcp(packet, segment); status != FrameStatus::ok)
    return refuse(source, status);
  handlers_.sessions.on_segment(segment);
  note_time(captured());
}

void CaptureFile::dispatch_datagram(Datagram datagram, Source source) {
  datagram.source = source;
  datagram.captured = captured();
  const Timestamp stated = handlers_.feeds.on_datagram(datagram);
  if (stated == never) return;
  lag_ = std::max(captured() - stated, Duration{});
  note_time(stated);
}

void CaptureFile::note_date(Date date) {
  handlers_.ledger.note_date(input_, date);
  day_start_ = from_eastern(date, {});
  day_end_ = from_eastern(date + std::chrono::days(1), {});
}

void CaptureFile::refuse(Source source, FrameStatus status) {
  Ledger& ledger = handlers_.ledger;
  if (status == FrameStatus::not_ipv4) return ledger.skip_record(source, "not_ipv4");
  if (status == FrameStatus::unsupported_link) return refuse_link(source);
  if (status == FrameStatus::bad_header)
    return ledger.malformed_record(source, "its IP, UDP or TCP header is not valid");
  ledger.malformed_record(source, packet_.wire_length > packet_.frame.size()
                                      ? "the capture's snap length cuts the packet inside its headers"
                                      : "the packet ends inside its headers");
}

void CaptureFile::refuse_link(Source source) {
  Ledger& ledger = handlers_.ledger;
  const std::string cause = "its link type, " + link_type_name(packet_.link_type) + ", is not supported";
  // Only pcapng can have other interfaces to read.
  if (const InputAccount& file = ledger.input(input_); file.format == "pcap")
    throw Error(file.path + ": " + cause);
  ledger.skip_record(source, "unsupported_link_type");
  ledger.damage(source, cause);
}

void CaptureFile::close() {
  Ledger& ledger = handlers_.ledger;
  if (!reader_->damage().empty()) {
    ledger.read(input_);
    ledger.malformed_record({input_, record_ + 1}, reader_->damage());
  }
  reader_.reset();
  content_->close(ledger, input_);
  content_.reset();
}

}  // namespace tapewatch
