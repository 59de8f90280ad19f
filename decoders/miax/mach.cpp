#include "decoders/miax/mach.hpp"

#include <algorithm>
#include <utility>

#include "decoders/wire.hpp"

namespace tapewatch::miax {

using namespace std::chrono_literals;

std::string_view split_mach(std::string_view datagram, std::vector<MachPacket>& packets) {
  constexpr std::size_t header_bytes = 12;
  constexpr std::uint64_t beyond_any_session = std::uint64_t{1} << 48;
  packets.clear();
  while (datagram.size() >= header_bytes) {
    const auto sequence = load_little<std::uint64_t>(datagram.data());
    const std::size_t length = load_little<std::uint16_t>(&datagram[8]);
    const auto kind = static_cast<MachPacket::Kind>(datagram[10]);
    const std::size_t shortest = header_bytes + (kind == MachPacket::Kind::message ? 1 : 0);
    if (kind > MachPacket::Kind::message || length < shortest || length > datagram.size() ||
        sequence >= beyond_any_session)
      break;
    packets.push_back({sequence, kind, static_cast<std::uint8_t>(datagram[11]),
                       datagram.substr(header_bytes, length - header_bytes)});
    datagram.remove_prefix(length);
  }
  return datagram;
}

std::optional<Timestamp> announced_second(std::string_view message) {
  if (message.size() < 5 || message[0] != '1') return std::nullopt;
  return Timestamp(std::chrono::seconds(load_little<std::uint32_t>(&message[1])));
}

std::optional<Duration> time_within_second(std::string_view message) {
  if (message.size() < 5 || message[0] == '1') return std::nullopt;
  const Duration nanoseconds(load_little<std::uint32_t>(&message[1]));
  return nanoseconds < 1s ? std::optional(nanoseconds) : std::nullopt;
}

bool MachStream::is_implausible(Timestamp second, Timestamp captured) const {
  return lag_ && std::chrono::abs(*lag_) < 1min && std::chrono::abs(captured - second) > 12h;
}

Unit MachStream::message_unit(const MachPacket& packet, const MachPacket* following, Timestamp captured) {
  Unit unit{.sequence = packet.sequence, .fills_packet = false, .bytes = packet.message};
  const bool other_session = std::exchange(session_, packet.session) != packet.session;
  const bool new_session = std::exchange(starting_, false) || other_session;
  if (new_session) {
    // A stream's very first message restarts nothing, though its twin may already be past it.
    if (packet.sequence == 1 && next_ != 0) unit.role = Unit::Role::opener;
    announcements_.clear();
    next_ = 0;
    second_is_sure_ = false;
  }
  if (packet.sequence > next_) second_is_sure_ = false;

  if (const auto second = announced_second(packet.message); second && !is_implausible(*second, captured)) {
    announce(packet.sequence, *second, captured);
    unit.stated = *second;
    if (unit.role == Unit::Role::opener && *second <= latest_) {
      // A session that restarts within the second must still come after the one before.
      const auto within = following != nullptr ? time_within_second(following->message) : std::nullopt;
      unit.stated = within ? *second + *within : std::min(latest_, *second + 1s - 1ns);
    }
    unit.sent_after = std::clamp<Duration>(captured - lag_.value_or(0s) - unit.stated, 0s, 1s);
  } else if (const auto within = time_within_second(packet.message)) {
    // A time that is only inferred is no evidence of a restart.
    const bool sure = second_is_sure_ && packet.sequence == next_;
    if (!sure && !new_session) unit.role = Unit::Role::retransmission;
    unit.stated = time_of(packet.sequence, *within, captured);
  } else {
    second_is_sure_ = second_is_sure_ && packet.message[0] != '1';
    unit.stated = latest_ != Timestamp{} ? latest_ : captured;
  }
  next_ = std::max(next_, packet.sequence + 1);
  latest_ = std::max(latest_, unit.stated);
  return unit;
}

void MachStream::announce(std::uint64_t sequence, Timestamp second, Timestamp captured) {
  if (!lag_ && std::chrono::abs(captured - second) > 2s) lag_ = captured - second - 500ms;
  const bool number_reused = !announcements_.empty() && announcements_.front().sequence == sequence &&
                             second > announcements_.front().second;
  if (sequence < next_ && (second > latest_ || number_reused)) {
    // The session has restarted unannounced.
    announcements_.clear();
    next_ = sequence;
  }
  const auto place = std::partition_point(announcements_.begin(), announcements_.end(),
                                          [&](const Announcement& each) { return each.sequence < sequence; });
  if (place == announcements_.end() || place->sequence != sequence)
    announcements_.insert(place, {sequence, second});
  if (announcements_.size() > max_announcements) announcements_.pop_front();
  if (sequence >= next_) second_is_sure_ = true;
}

Timestamp MachStream::time_of(std::uint64_t sequence, Duration within_second, Timestamp captured) {
  if (second_is_sure_ && sequence == next_) {
    const Timestamp time = announcements_.back().second + within_second;
    // One packet that was held up says nothing of the clocks.
    if (std::exchange(last_captured_, captured) != captured) earlier_lag_ = last_lag_;
    lag_ = std::min(captured - time, earlier_lag_.value_or(Duration::max()));
    last_lag_ = captured - time;
    return time;
  }
  const Timestamp by_clock =
      std::chrono::round<std::chrono::seconds>(captured - lag_.value_or(0s) - within_second) + within_second;
  const auto after = std::partition_point(announcements_.begin(), announcements_.end(),
                                          [&](const Announcement& each) { return each.sequence < sequence; });
  if (after == announcements_.begin()) return by_clock;
  const Timestamp earliest = std::prev(after)->second + within_second;
  if (sequence >= next_) return std::max(earliest, by_clock);
  // A message sent again, or overtaken, is no newer than those that follow it.
  const Timestamp limit = after == announcements_.end() ? latest_ : after->second - 1ns;
  return by_clock >= earliest && by_clock <= limit ? by_clock : earliest;
}

Unit MachStream::marker_unit(const MachPacket& packet, Timestamp captured) const {
  return {.sequence = packet.sequence + 1,
          .width = 0,
          .messages = 0,
          .role = Unit::Role::marker,
          .fills_packet = false,
          .stated = std::max(latest_, captured - lag_.value_or(0s))};
}

}  // namespace tapewatch::miax
