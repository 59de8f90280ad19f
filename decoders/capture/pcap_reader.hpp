#pragma once

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "decoders/capture/pcapng_reader.hpp"

struct pcap;

namespace tapewatch {

/// "pcap" or "pcapng", if the content starts as one does.
std::optional<std::string_view> capture_format(std::string_view start);

/// For a DLT_ value.
std::string link_type_name(int link_type);

/// The packets of a capture: pcap files, one or several end to end, through libpcap; or pcapng.
class PcapReader {
 public:
  /// A capture whose header cannot be read has no packets, and says why in damage().
  explicit PcapReader(ByteStream& content);
  ~PcapReader();
  PcapReader(const PcapReader&) = delete;
  PcapReader& operator=(const PcapReader&) = delete;

  /// False at the end. The frame is valid until the next call.
  bool next(Packet& packet);

  /// Why the packets ended before the content did, if they did.
  const std::string& damage() const { return damage_; }

 private:
  void open_pcap();
  bool next_in_pcap(Packet& packet);
  void reopen_at(std::uint32_t magic);
  std::ptrdiff_t supply(char* buffer, std::size_t size) noexcept;
  void note_damage(std::string_view cause);

  ByteStream& content_;
  std::string_view piece_;
  /// Read ahead for one pcap file, but belonging to the next.
  std::string carried_;
  std::vector<char> stdio_buffer_;
  std::exception_ptr failure_;
  bool draining_ = false;
  pcap* handle_ = nullptr;
  int link_type_ = 0;
  std::optional<PcapngReader> pcapng_;
  std::string damage_;
};

}  // namespace tapewatch
