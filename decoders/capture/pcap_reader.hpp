#pragma once

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "decoders/byte_stream.hpp"
#include "model/time.hpp"

struct pcap;

namespace tapewatch {

struct Packet {
  Timestamp captured;
  std::string_view frame;
  /// The frame's length on the wire, which a short snap length makes larger than what was kept.
  std::size_t wire_length = 0;
};

/// "pcap" or "pcapng", if the content starts as one does.
std::optional<std::string_view> capture_format(std::string_view start);

/// The packets of a capture, through libpcap.
class PcapReader {
 public:
  /// A capture whose header cannot be read has no packets, and says why in damage().
  explicit PcapReader(ByteStream& content);
  ~PcapReader();
  PcapReader(const PcapReader&) = delete;
  PcapReader& operator=(const PcapReader&) = delete;

  /// A DLT_ value.
  int link_type() const { return link_type_; }
  std::string link_type_name() const;

  /// False at the end. The frame is valid until the next call.
  bool next(Packet& packet);

  /// Why the packets ended before the content did, if they did.
  const std::string& damage() const { return damage_; }

 private:
  std::ptrdiff_t supply(char* buffer, std::size_t size) noexcept;
  void note_damage(std::string_view libpcap_message);

  ByteStream& content_;
  std::string_view piece_;
  std::vector<char> stdio_buffer_;
  std::exception_ptr failure_;
  pcap* handle_ = nullptr;
  int link_type_ = 0;
  std::string damage_;
};

}  // namespace tapewatch
