#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "decoders/capture/tcp_segment.hpp"
#include "decoders/tcp/message_splitter.hpp"

namespace tapewatch::tcp {

/// Puts the segments of one flow in order, and hands each byte to its splitter once.
///
/// Segments behind a hole are held until it fills or give_up() is called. So are the first of a flow
/// whose SYN was not seen, since an earlier one may be on its way.
class Reassembler {
 public:
  /// The first segment, which has a SYN or a payload, is still to be added.
  Reassembler(const Decoders& decoders, const TcpSegment& first);

  MessageSplitter& splitter() { return splitter_; }
  Protocol protocol() const { return splitter_.protocol(); }
  /// Whether it is decided where the stream's bytes start.
  bool has_started() const { return start_.has_value(); }
  bool closed() const { return closed_; }
  Timestamp last_active() const { return last_active_; }

  /// Whether the segment belongs to a later connection between the same ports.
  bool is_superseded_by(const TcpSegment& segment) const;

  /// Takes over settling the segment.
  void add(const TcpSegment& segment);

  /// When the oldest segment that is held was captured, or `never`.
  Timestamp held_since() const { return held_times_.empty() ? never : *held_times_.begin(); }
  /// With an allowance for bookkeeping.
  std::size_t held_bytes() const { return held_bytes_; }

  /// Stops waiting for what comes before the first segment that is held.
  void give_up(Hole::Cause cause);

  void finish();

 private:
  /// A distance from the first sequence number seen. Unlike a sequence number, it does not wrap.
  using Offset = std::int64_t;

  enum class Role : std::uint8_t { payload, end_of_cut_payload, end_of_stream };

  struct Held {
    Role role = Role::payload;
    std::string bytes;
    Arrival arrival;
  };

  static constexpr std::size_t overhead_per_segment = 192;
  static constexpr std::size_t max_remembered_holes = 64;

  Offset offset_of(std::uint32_t sequence) const;
  void open(Offset first_byte, Arrival syn);
  void place(Offset offset, Role role, std::string_view bytes, Arrival arrival);
  void deliver(Offset offset, Role role, std::string_view bytes, Arrival arrival);
  void release_held();
  /// Whether any of these bytes, which are all behind the next one, were never read.
  bool was_given_up(Offset begin, Offset end) const;
  void settle_old(Offset begin, Offset end, Source source);

  Ledger& ledger_;
  Flow flow_;
  MessageSplitter splitter_;

  /// The sequence number at offset 0.
  std::uint32_t origin_;
  /// The first byte that was read or missed, once that is decided.
  std::optional<Offset> start_;
  Offset next_ = 0;
  std::optional<Timestamp> opened_;
  Timestamp last_active_;
  bool closed_ = false;

  std::multimap<Offset, Held> held_;
  std::multiset<Timestamp> held_times_;
  std::size_t held_bytes_ = 0;
  /// The latest that were given up, from end to beginning.
  std::map<Offset, Offset> holes_;
};

}  // namespace tapewatch::tcp
