#include "samples/simulator/network/tap.hpp"

#include <algorithm>
#include <utility>

namespace tapewatch::sim {

void Tap::multicast(std::string_view feed, Timestamp stamp, encode::Address from,
                    const std::array<encode::Address, 2>& groups, std::string_view payload) {
  constexpr std::chrono::microseconds b_stream_lag(120);
  const auto send = [&](encode::Address group, const char* suffix, Duration lag) {
    std::string frame;
    encode::make_udp_frame(frame, from, group, payload);
    capture(std::string(feed) + suffix, stamp + options_.latency + lag, std::move(frame));
  };
  send(groups[0], "-a", {});
  if (options_.has_b_streams) send(groups[1], "-b", b_stream_lag);
}

void Tap::carry(encode::Party sender, Timestamp stamp, std::string frame) {
  const bool inbound = sender == encode::Party::member;
  capture("members", inbound ? stamp - inbound_lead() : stamp + options_.latency, std::move(frame));
}

void Tap::close() {
  write_before(never);
  for (auto& [name, file] : files_) file.close();
}

// Even with no latency, an order is seen before its effects.
Duration Tap::inbound_lead() const { return options_.latency + std::chrono::microseconds(5); }

void Tap::capture(const std::string& name, Timestamp time, std::string frame) {
  auto file = files_.find(name);
  if (file == files_.end()) {
    const char* const extension = options_.compression == CaptureCompression::zstd ? ".pcap.zst" : ".pcap";
    file = files_.try_emplace(name, folder_ / (name + extension)).first;
  }
  if (random_.between(1, 1'000'000) <= options_.loss_ppm) return;
  in_flight_.emplace(time, Packet{&file->second, std::move(frame)});
  write_before(agenda_.now() - inbound_lead());
}

void Tap::write_before(Timestamp time) {
  while (!in_flight_.empty() && in_flight_.begin()->first < time) {
    const auto packet = in_flight_.extract(in_flight_.begin());
    packet.mapped().file->write(packet.key(), packet.mapped().frame);
  }
}

Timestamp Burst::join() {
  if (std::exchange(is_open_, true)) return stamp_;
  Agenda& agenda = tap_.agenda();
  stamp_ = std::max(stamp_, agenda.now() + tap_.draw_jitter());
  agenda.at(agenda.now(), [this] {
    is_open_ = false;
    send_();
  });
  return stamp_;
}

}  // namespace tapewatch::sim
