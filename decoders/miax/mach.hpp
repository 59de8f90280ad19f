#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "decoders/sequence/unit.hpp"

// MACH, the transport under MIAX's multicast feeds.

namespace tapewatch::miax {

struct MachPacket {
  enum class Kind : std::uint8_t { heartbeat, start_of_session, end_of_session, message };

  std::uint64_t sequence = 0;
  Kind kind = Kind::heartbeat;
  std::uint8_t session = 0;
  std::string_view message;
};

/// Replaces `packets` with the whole packets that start the datagram, and returns what follows them.
std::string_view split_mach(std::string_view datagram, std::vector<MachPacket>& packets);

/// The second that a system time message announces; nothing for any other message.
std::optional<Timestamp> announced_second(std::string_view message);

/// Any other message's time within the second last announced, if it has a valid one.
std::optional<Duration> time_within_second(std::string_view message);

/// Gives the messages of one stream their times as they arrive. A message states only its
/// nanoseconds, so where the announcement of its second may have been missed, the second is the one
/// that best fits the capture's clock.
class MachStream {
 public:
  void on_start_of_session() { starting_ = true; }

  /// `following` is the next packet in the datagram, if any.
  Unit message_unit(const MachPacket& packet, const MachPacket* following, Timestamp captured);
  /// For a heartbeat or an end of session.
  Unit marker_unit(const MachPacket& packet, Timestamp captured) const;

  /// Whether the packet shows that this stream has missed something.
  bool reveals_loss(const MachPacket& marker) const { return next_ != 0 && marker.sequence >= next_; }

  /// Whether a second is so far from the capture's clock, which has agreed with the feed until now,
  /// that it must be corrupt. MACH has no checksum.
  bool is_implausible(Timestamp second, Timestamp captured) const;

 private:
  static constexpr std::size_t max_announcements = 1024;

  struct Announcement {
    std::uint64_t sequence = 0;
    Timestamp second;
  };

  void announce(std::uint64_t sequence, Timestamp second, Timestamp captured);
  Timestamp time_of(std::uint64_t sequence, Duration within_second, Timestamp captured);

  bool starting_ = false;
  std::uint8_t session_ = 0;
  std::uint64_t next_ = 0;
  /// Whether nothing has been missed since the last announcement.
  bool second_is_sure_ = false;
  std::deque<Announcement> announcements_;
  /// The capture's clock less the feed's.
  std::optional<Duration> lag_;
  /// The same by the last packet that showed it, and by the one before.
  std::optional<Duration> last_lag_;
  std::optional<Duration> earlier_lag_;
  Timestamp last_captured_;
  Timestamp latest_;
};

}  // namespace tapewatch::miax
