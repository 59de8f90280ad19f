#include "decoders/capture/packet_filter.hpp"

#include <new>

#include <pcap/pcap.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

std::shared_ptr<bpf_program> compile_filter(const std::string& expression, int link_type) {
  constexpr int snap_length = 256 << 10;
  const std::unique_ptr<pcap_t, decltype(&pcap_close)> compiler(pcap_open_dead(link_type, snap_length),
                                                                pcap_close);
  if (!compiler) throw std::bad_alloc();
  std::shared_ptr<bpf_program> program(new bpf_program{}, [](bpf_program* each) {
    pcap_freecode(each);
    delete each;
  });
  if (pcap_compile(compiler.get(), program.get(), expression.c_str(), 1, PCAP_NETMASK_UNKNOWN) != 0)
    throw Malformed("the filter " + in_quotes(expression) +
                    " cannot be used: " + pcap_geterr(compiler.get()));
  return program;
}

}  // namespace

void PacketFilter::check(const std::string& expression) {
  try {
    compile_filter(expression, DLT_LINUX_SLL2);
  } catch (const Malformed&) {
    compile_filter(expression, DLT_EN10MB);
  }
}

bool PacketFilter::runs_to_pass(const Packet& packet) {
  std::shared_ptr<bpf_program>& program = programs_[packet.link_type];
  if (!program) program = compile_filter(expression_, packet.link_type);
  const pcap_pkthdr header{.caplen = static_cast<bpf_u_int32>(packet.frame.size()),
                           .len = static_cast<bpf_u_int32>(packet.wire_length)};
  return pcap_offline_filter(program.get(), &header, reinterpret_cast<const u_char*>(packet.frame.data())) !=
         0;
}

}  // namespace tapewatch
