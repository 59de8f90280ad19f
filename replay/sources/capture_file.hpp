#pragma once

#include <memory>
#include <optional>

#include "decoders/capture/capture_reader.hpp"
#include "decoders/capture/fragments.hpp"
#include "decoders/capture/packet_filter.hpp"
#include "decoders/input/input_content.hpp"
#include "decoders/multicast/multicast_feeds.hpp"
#include "decoders/tcp/member_sessions.hpp"

namespace tapewatch {

/// Where the packets of every capture go.
struct PacketHandlers {
  Ledger& ledger;
  PacketFilter& filter;
  Fragments& fragments;
  MulticastFeeds& feeds;
  MemberSessions& sessions;
};

/// One capture in a merge. It stays closed until the merge reaches it, so that a folder of thousands
/// of rotated files costs no more than the few that overlap.
class CaptureFile {
 public:
  /// Looks at the first packets to learn when the capture starts, and which streams are twins.
  CaptureFile(InputId input, std::unique_ptr<InputContent> content, Duration clock_offset,
              PacketHandlers handlers);

  InputId input() const { return input_; }

  /// How far it has got by the feeds' own clocks: whatever it still holds should be no earlier.
  Timestamp frontier() const { return frontier_; }

  bool is_open() const { return reader_ != nullptr; }
  InputContent& open();
  const InputContent& content() const { return *content_; }

  /// Hands over a few packets, stopping once the frontier has moved by `stride`. False at the end.
  bool read_some(Duration stride);
  void close();

 private:
  /// A capture with no feed in this many packets is taken to keep true time.
  static constexpr std::uint64_t packets_to_find_clock = 2000;

  Timestamp captured() const { return captured_ + clock_offset_; }
  std::unique_ptr<PacketStream> open_packets() const;
  void probe();
  bool fetch();
  bool passes_filter(const Packet& packet) const;
  void dispatch();
  void dispatch_transport(const IpPacket& packet, Source source);
  void dispatch_datagram(Datagram datagram, Source source);
  void note_time(Timestamp time) {
    if (time < day_start_ || time >= day_end_) note_date(eastern_date(time));
  }
  void note_date(Date date);
  void refuse(Source source, FrameStatus status);
  void refuse_link(Source source);

  InputId input_;
  InputPlace place_;
  Duration clock_offset_;
  PacketHandlers handlers_;
  std::unique_ptr<InputContent> content_;
  std::unique_ptr<PacketStream> reader_;

  Packet packet_;
  bool holds_packet_ = false;
  std::uint64_t record_ = 0;

  Timestamp captured_;
  Timestamp frontier_;
  /// How far the capture's clock runs ahead of the feeds'. Never negative, because members' messages
  /// take their time from the capture.
  std::optional<Duration> lag_;
  /// The date last noted.
  Timestamp day_start_;
  Timestamp day_end_;
};

}  // namespace tapewatch
