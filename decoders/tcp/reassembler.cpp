#include "decoders/tcp/reassembler.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/text.hpp"

namespace tapewatch::tcp {
namespace {

/// No sender repeats bytes that are further back than its window.
constexpr std::int64_t max_window_bytes = 16 << 20;
/// A SYN that repeats within this time is a second copy of the packet.
constexpr std::chrono::seconds same_handshake{5};

/// Sessions end with the trading day, so what follows a night's silence is a new one.
bool is_overnight(Timestamp from, Timestamp to) {
  return to - from > std::chrono::hours(1) && eastern_date(to) != eastern_date(from);
}

/// A SYN takes up one sequence number.
std::uint32_t first_byte_of(const TcpSegment& segment) { return segment.sequence + (segment.syn ? 1U : 0U); }

}  // namespace

Reassembler::Reassembler(const Decoders& decoders, const TcpSegment& first)
    : ledger_(decoders.ledger),
      flow_{first.from, first.to},
      splitter_(decoders, flow_),
      origin_(first_byte_of(first)) {}

Reassembler::Offset Reassembler::offset_of(std::uint32_t sequence) const {
  return next_ + static_cast<std::int32_t>(sequence - origin_ - static_cast<std::uint32_t>(next_));
}

bool Reassembler::is_superseded_by(const TcpSegment& segment) const {
  const Offset offset = offset_of(first_byte_of(segment));
  if (segment.syn) {
    // Its own first bytes may have overtaken it.
    if (!start_) return offset > held_.begin()->first || offset < -max_window_bytes;
    return closed_ || offset != start_ || !opened_ || segment.captured - *opened_ > same_handshake;
  }
  if (closed_ && offset > next_ + max_window_bytes) return true;
  return offset < next_ - max_window_bytes ||
         (offset != next_ && is_overnight(last_active_, segment.captured));
}

void Reassembler::add(const TcpSegment& segment) {
  const Arrival arrival{segment.source, segment.captured};
  last_active_ = std::max(last_active_, segment.captured);
  const bool has_payload = !segment.payload.empty() && !segment.reset;
  if (!has_payload)
    ledger_.skip_record(segment.source, segment.bytes_cut > 0 ? "tcp_payload_cut" : "tcp_no_payload");
  if (segment.reset) {
    closed_ = true;
    return;
  }
  const Offset offset = offset_of(first_byte_of(segment));
  const Offset end = offset + static_cast<Offset>(segment.payload.size() + segment.bytes_cut);
  if (segment.syn && !start_) open(offset, arrival);
  if (has_payload) place(offset, Role::payload, segment.payload, arrival);
  if (segment.bytes_cut > 0) place(end, Role::end_of_cut_payload, {}, arrival);
  // A FIN that is far ahead is another connection's.
  if (segment.fin && end < next_ + max_window_bytes) place(end, Role::end_of_stream, {}, arrival);
  if (start_) release_held();
}

void Reassembler::open(Offset first_byte, Arrival syn) {
  start_ = next_ = first_byte;
  opened_ = syn.captured;
  splitter_.start(syn);
}

void Reassembler::place(Offset offset, Role role, std::string_view bytes, Arrival arrival) {
  if (start_ && offset <= next_) {
    deliver(offset, role, bytes, arrival);
    return;
  }
  held_.emplace(offset, Held{role, std::string(bytes), arrival});
  held_times_.insert(arrival.captured);
  held_bytes_ += bytes.size() + overhead_per_segment;
}

void Reassembler::deliver(Offset offset, Role role, std::string_view bytes, Arrival arrival) {
  if (role == Role::end_of_stream) {
    closed_ = true;
    if (offset == next_) splitter_.end(MessageSplitter::Ending::closed);
  }
  if (role != Role::payload) return;
  const Offset end = offset + static_cast<Offset>(bytes.size());
  if (end <= next_) {
    settle_old(offset, end, arrival.source);
    return;
  }
  const auto already_read = static_cast<std::size_t>(next_ - offset);
  next_ = end;
  splitter_.read(bytes.substr(already_read), arrival);
}

void Reassembler::release_held() {
  while (!held_.empty() && held_.begin()->first <= next_) {
    const auto node = held_.extract(held_.begin());
    const Held& held = node.mapped();
    held_times_.erase(held_times_.find(held.arrival.captured));
    held_bytes_ -= held.bytes.size() + overhead_per_segment;
    deliver(node.key(), held.role, held.bytes, held.arrival);
  }
}

void Reassembler::give_up(Hole::Cause cause) {
  const auto& [offset, first] = *held_.begin();
  if (start_) {
    holes_.emplace(offset, next_);
    if (holes_.size() > max_remembered_holes) holes_.erase(holes_.begin());
    splitter_.skip_hole({.first_byte = static_cast<std::uint64_t>(next_ - *start_ + 1),
                         .bytes = static_cast<std::uint64_t>(offset - next_),
                         .cause = first.role == Role::end_of_cut_payload ? Hole::Cause::snap_length : cause,
                         .noticed = first.arrival});
  } else {
    start_ = offset;
  }
  next_ = offset;
  release_held();
}

bool Reassembler::was_given_up(Offset begin, Offset end) const {
  const auto hole = holes_.upper_bound(begin);
  return begin < *start_ || (hole != holes_.end() && hole->second < end);
}

void Reassembler::settle_old(Offset begin, Offset end, Source source) {
  if (!was_given_up(begin, end)) {
    ledger_.duplicate(source);
  } else if (!is_order_entry(protocol())) {
    ledger_.skip_record(source, "tcp_not_order_entry");
  } else {
    ledger_.skip_record(source, "tcp_too_late");
    ledger_.warn(
        source,
        fmt::format("TCP {}: {} came after decoding had moved on; a larger input.reorder_ms waits longer",
                    describe(flow_), counted(static_cast<std::uint64_t>(end - begin), "byte")));
  }
}

void Reassembler::finish() {
  while (!held_.empty()) give_up(Hole::Cause::not_captured);
  splitter_.end(MessageSplitter::Ending::unobserved);
}

}  // namespace tapewatch::tcp
