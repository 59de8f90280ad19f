#pragma once

#include <optional>
#include <string>
#include <variant>

#include "decoders/capture/pcap_reader.hpp"
#include "decoders/capture/pcapng_reader.hpp"

namespace tapewatch {

/// "pcap" or "pcapng", if the content starts as one does.
std::optional<std::string_view> capture_format(std::string_view start);

/// The packets of a capture in either format, as far as they can be read.
class CaptureReader {
 public:
  explicit CaptureReader(ByteStream& content);

  /// False at the end. The frame is valid until the next call.
  bool next(Packet& packet);

  /// Why the packets ended before the content did, if they did.
  const std::string& damage() const { return damage_; }

 private:
  std::variant<PcapReader, PcapngReader> format_;
  std::string damage_;
};

}  // namespace tapewatch
