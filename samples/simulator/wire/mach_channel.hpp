#pragma once

#include <optional>
#include <string>

#include "samples/simulator/wire/miax_messages.hpp"

namespace tapewatch::encode {

enum class MachControl : std::uint8_t { heartbeat = 0, start_of_session = 1, end_of_session = 2 };

/// Builds one MACH channel's datagrams and numbers their packets: add while it has room, then seal().
class MachChannel {
 public:
  bool empty() const { return datagram_.empty(); }
  /// Whether the longest message would still fit.
  bool has_room() const;

  /// Announces the second first, if it is a new one.
  void add(Timestamp time, const MiaxMessage& message);
  void add(MachControl control);
  std::string seal();

 private:
  void add_packet(std::uint8_t kind, std::string_view payload);
  void add_message(std::string_view message);

  std::uint64_t last_sequence_ = 0;
  std::optional<std::chrono::sys_seconds> announced_;
  std::string datagram_;
};

}  // namespace tapewatch::encode
