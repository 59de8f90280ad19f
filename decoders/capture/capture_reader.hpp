#pragma once

#include <optional>
#include <string>
#include <variant>

#include "decoders/capture/pcap_reader.hpp"
#include "decoders/capture/pcapng_reader.hpp"

namespace tapewatch {

/// "pcap" or "pcapng", if the content starts as one does.
std::optional<std::string_view> capture_format(std::string_view start);

/// Reads a capture in either format.
class CaptureReader final : public PacketStream {
 public:
  explicit CaptureReader(ByteStream& content);

  bool next(Packet& packet) override;
  const std::string& damage() const override { return damage_; }

 private:
  std::variant<PcapReader, PcapngReader> format_;
  std::string damage_;
};

}  // namespace tapewatch
