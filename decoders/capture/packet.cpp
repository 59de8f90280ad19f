#include "decoders/capture/packet.hpp"

#include <pcap/pcap.h>

namespace tapewatch {

int link_type_from_file(std::uint32_t stated) {
  constexpr std::uint32_t raw_ip_in_files = 101;
  return stated == raw_ip_in_files ? DLT_RAW : static_cast<int>(stated);
}

std::string link_type_name(int link_type) { return pcap_datalink_val_to_description_or_dlt(link_type); }

}  // namespace tapewatch
