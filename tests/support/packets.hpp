#pragma once

#include <cstdint>
#include <string>
#include <vector>

// Packets put together field by field, for tests that need some shape of capture or fault.

namespace tapewatch::test {

/// 2023-03-15T10:00:00 Eastern, in seconds since the epoch.
inline constexpr std::uint32_t ten_am = 1'678'888'800;

std::string big_endian(std::uint64_t value, std::size_t bytes);
std::string little_endian(std::uint64_t value, std::size_t bytes);

/// A CBOE short quote in XYZ230421C00050000 whose bid size tells it from others.
std::string opra_quote(unsigned bid_size);
std::string opra_control(char type);

struct OpraBlock {
  std::uint32_t sequence = 1;
  /// After ten_am.
  std::int64_t ms = 0;
  std::vector<std::string> messages;
  char retransmission = ' ';
  char version = 6;
  char session = 0;

  std::string bytes() const;
};

std::string mach_packet(std::uint64_t sequence, const std::string& message, char kind = 3, char session = 1);
std::string mach_second(std::uint32_t seconds_after_ten);
/// A ToM bid in product 7 whose size tells it from others.
std::string tom_bid(unsigned size, std::uint32_t ms_within_second = 0);

/// `to` is "address:port".
std::string udp_in_ip(const std::string& to, const std::string& payload);
std::string ip_packet(std::uint32_t to, const std::string& payload, std::uint16_t fragment = 0,
                      const std::string& options = "");
std::string ethernet(const std::string& ip);

struct CapturedFrame {
  /// After ten_am.
  std::int64_t ms = 0;
  std::string bytes;
};

struct PcapStyle {
  std::uint32_t link_type = 1;
  bool big_endian = false;
  bool nanoseconds = true;
  std::uint32_t snap_length = 65'535;
};

std::string pcap_file(const std::vector<CapturedFrame>& frames, PcapStyle style = {});
std::string pcapng_file(const std::vector<CapturedFrame>& frames);

}  // namespace tapewatch::test
