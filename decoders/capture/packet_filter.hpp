#pragma once

#include <map>
#include <memory>
#include <string>

#include "decoders/capture/packet.hpp"

struct bpf_program;

namespace tapewatch {

/// A BPF expression, which sees each frame as tcpdump would.
class PacketFilter {
 public:
  /// An empty expression passes everything.
  explicit PacketFilter(std::string expression) : expression_(std::move(expression)) {}

  /// Throws Malformed if the expression fits no usual link type.
  static void check(const std::string& expression);

  /// Throws Malformed if the expression does not fit the packet's link type.
  bool passes(const Packet& packet) { return expression_.empty() || runs_to_pass(packet); }

 private:
  bool runs_to_pass(const Packet& packet);

  std::string expression_;
  /// By link type.
  std::map<int, std::shared_ptr<bpf_program>> programs_;
};

}  // namespace tapewatch
