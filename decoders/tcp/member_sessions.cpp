#include "decoders/tcp/member_sessions.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

#include <absl/container/node_hash_map.h>
#include <fmt/core.h>

#include "decoders/tcp/flows_by_time.hpp"
#include "decoders/tcp/reassembler.hpp"

namespace tapewatch {
namespace tcp {

/// A sender's retransmission timer is usually 200 ms or more, which is longer than a feed's window.
constexpr std::chrono::seconds least_wait_for_resend{1};

struct Stream {
  Stream(const Decoders& decoders, const TcpSegment& first) : reassembler(decoders, first) {}

  bool is_open_session() const { return is_order_entry(reassembler.protocol()) && !reassembler.closed(); }

  Reassembler reassembler;
  // As last entered in the totals.
  Timestamp held_since = never;
  Timestamp deadline = never;
  std::size_t held_bytes = 0;
};

}  // namespace tcp

class MemberSessions::State {
 public:
  State(const Settings& settings, Ledger& ledger, FixDecoder& fix, EventSink& sink)
      : mei_(settings.venue, ledger),
        decoders_{ledger, fix, mei_, sink},
        reorder_window_(settings.input.reorder_ms) {}

  void on_segment(const TcpSegment& segment) {
    advance_to(segment.captured);
    const tcp::Flow flow{segment.from, segment.to};
    tcp::Stream* stream = stream_for(flow, segment);
    if (stream == nullptr) return;
    tcp::Reassembler& reassembler = stream->reassembler;
    // At a SYN, the other direction may still be an earlier connection's.
    if (!segment.syn && reassembler.protocol() == tcp::Protocol::unknown) learn_from_peer(flow, reassembler);
    reassembler.add(segment);
    while (reassembler.held_bytes() > max_held_bytes_per_stream)
      reassembler.give_up(tcp::Hole::Cause::buffer_full);
    update_totals(flow, *stream);
    while (held_bytes_ > max_held_bytes) give_up(by_age_.first_flow(), tcp::Hole::Cause::buffer_full);
  }

  void advance_to(Timestamp captured) {
    while (by_deadline_.first_time() < captured)
      give_up(by_deadline_.first_flow(), tcp::Hole::Cause::not_captured);
  }

  Timestamp earliest_held() const { return by_age_.first_time(); }

  void finish() {
    advance_to(never);
    for (const tcp::Flow& flow : flows_by_worth()) close(flow);
  }

 private:
  /// Returns null, having settled the segment, if it has nothing for a stream.
  tcp::Stream* stream_for(const tcp::Flow& flow, const TcpSegment& segment) {
    const bool opens = !segment.reset && (segment.syn || !segment.payload.empty() || segment.bytes_cut > 0);
    const auto known = streams_.find(flow);
    if (!opens && (known == streams_.end() || !(segment.fin || segment.reset))) {
      decoders_.ledger.skip_record(segment.source, "tcp_no_payload");
      return nullptr;
    }
    if (known != streams_.end()) {
      if (!opens || !known->second.reassembler.is_superseded_by(segment)) return &known->second;
      close(flow);
    }
    if (streams_.size() == max_streams) make_room(segment.source);
    return &streams_.try_emplace(flow, decoders_, segment).first->second;
  }

  void learn_from_peer(const tcp::Flow& flow, tcp::Reassembler& reassembler) {
    const auto peer = streams_.find(flow.reversed());
    if (peer != streams_.end() && !peer->second.reassembler.closed()) {
      reassembler.splitter().expect(peer->second.reassembler.protocol());
    }
  }

  void give_up(tcp::Flow flow, tcp::Hole::Cause cause) {
    tcp::Stream& stream = streams_.at(flow);
    stream.reassembler.give_up(cause);
    update_totals(flow, stream);
  }

  void update_totals(const tcp::Flow& flow, tcp::Stream& stream) {
    const tcp::Reassembler& reassembler = stream.reassembler;
    const Duration wait = reassembler.has_started() && is_order_entry(reassembler.protocol())
                              ? std::max<Duration>(reorder_window_, tcp::least_wait_for_resend)
                              : reorder_window_;
    const Timestamp since = reassembler.held_since();
    by_age_.move(flow, stream.held_since, since);
    by_deadline_.move(flow, stream.deadline, since == never ? never : since + wait);
    held_bytes_ = held_bytes_ - stream.held_bytes + reassembler.held_bytes();
    stream.held_bytes = reassembler.held_bytes();
  }

  void close(const tcp::Flow& flow) {
    tcp::Stream& stream = streams_.at(flow);
    stream.reassembler.finish();
    update_totals(flow, stream);
    streams_.erase(flow);
  }

  /// Open member sessions last, and otherwise the idlest first.
  std::vector<tcp::Flow> flows_by_worth() const {
    std::vector<std::tuple<bool, Timestamp, tcp::Flow>> ranked;
    ranked.reserve(streams_.size());
    for (const auto& [flow, stream] : streams_) {
      ranked.emplace_back(stream.is_open_session(), stream.reassembler.last_active(), flow);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<tcp::Flow> flows;
    flows.reserve(ranked.size());
    for (const auto& entry : ranked) flows.push_back(std::get<tcp::Flow>(entry));
    return flows;
  }

  void make_room(Source source) {
    std::vector<tcp::Flow> flows = flows_by_worth();
    flows.resize(max_streams / 8);
    if (streams_.at(flows.back()).is_open_session()) {
      decoders_.ledger.warn(source, fmt::format("the limit of {} open TCP streams is reached; the idlest are "
                                                "forgotten, and picked up again at their next whole message",
                                                max_streams));
    }
    for (const tcp::Flow& flow : flows) close(flow);
  }

  MeiDecoder mei_;
  tcp::Decoders decoders_;
  Duration reorder_window_;
  absl::node_hash_map<tcp::Flow, tcp::Stream> streams_;
  /// These two list the streams that hold segments.
  tcp::FlowsByTime by_age_;
  tcp::FlowsByTime by_deadline_;
  std::size_t held_bytes_ = 0;
};

MemberSessions::MemberSessions(const Settings& settings, Ledger& ledger, FixDecoder& fix, EventSink& sink)
    : state_(std::make_unique<State>(settings, ledger, fix, sink)) {}

MemberSessions::~MemberSessions() = default;

void MemberSessions::on_segment(const TcpSegment& segment) { state_->on_segment(segment); }

void MemberSessions::advance_to(Timestamp captured) { state_->advance_to(captured); }

Timestamp MemberSessions::earliest_held() const { return state_->earliest_held(); }

void MemberSessions::finish() { state_->finish(); }

}  // namespace tapewatch
