// Link layers, tags and tunnels. The input is one frame.

#include <cstdlib>

#include <pcap/dlt.h>

#include "decoders/capture/frame.hpp"
#include "tests/fuzz/target.hpp"

static int fuzz_frame(const std::uint8_t* data, std::size_t size) {
  using namespace tapewatch;
  const std::string_view frame(reinterpret_cast<const char*>(data), size);
  for (const int link_type : {DLT_EN10MB, DLT_LINUX_SLL2, DLT_RAW}) {
    IpPacket packet;
    FrameStatus status = read_ip_packet(link_type, frame, packet);
    while (status == FrameStatus::ok && !packet.is_fragment() && is_tunnel(packet))
      status = leave_tunnel(packet);
    Datagram datagram;
    TcpSegment segment;
    if (status != FrameStatus::ok) continue;
    read_udp(packet, datagram);
    read_tcp(packet, segment);
    for (const std::string_view part : {packet.payload, datagram.payload, segment.payload}) {
      if (!part.empty() && (part.begin() < frame.begin() || part.end() > frame.end())) std::abort();
    }
  }
  return 0;
}

static const tapewatch::fuzz::Target frame_target("frame", fuzz_frame);
