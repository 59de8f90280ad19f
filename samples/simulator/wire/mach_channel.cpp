#include "samples/simulator/wire/mach_channel.hpp"

#include "samples/simulator/wire/bytes.hpp"

namespace tapewatch::encode {

bool MachChannel::has_room() const {
  constexpr std::size_t datagram_limit = 1472;
  constexpr std::size_t longest_addition = 303;  // a new second, and a strategy of 16 legs
  return datagram_.size() + longest_addition <= datagram_limit;
}

void MachChannel::add(Timestamp time, const MiaxMessage& message) {
  assert(has_room());
  const auto second = std::chrono::floor<std::chrono::seconds>(time);
  if (std::exchange(announced_, second) != second) {
    std::string announcement(1, '1');
    put_little<std::uint32_t>(announcement, second.time_since_epoch().count());
    add_message(announcement);
  }
  std::string bytes(1, message.type);
  put_little<std::uint32_t>(bytes, (time - second).count());
  add_message(bytes.append(message.body));
}

void MachChannel::add(MachControl control) {
  if (control == MachControl::start_of_session) last_sequence_ = 0;
  add_packet(static_cast<std::uint8_t>(control), {});
}

std::string MachChannel::seal() { return std::exchange(datagram_, {}); }

void MachChannel::add_message(std::string_view message) {
  constexpr std::uint8_t application_data = 3;
  ++last_sequence_;
  add_packet(application_data, message);
}

void MachChannel::add_packet(std::uint8_t kind, std::string_view payload) {
  constexpr std::size_t header_bytes = 12;
  put_little<std::uint64_t>(datagram_, last_sequence_);
  put_little<std::uint16_t>(datagram_, header_bytes + payload.size());
  put_little<std::uint8_t>(datagram_, kind);
  put_little<std::uint8_t>(datagram_, 1);  // session
  datagram_.append(payload);
}

}  // namespace tapewatch::encode
