#pragma once

#include "db/tape/event_block.hpp"
#include "db/tape/lane.hpp"

namespace tapewatch::tape {

/// A row's quotes take their turns by their positions in it, which fill this many bits.
inline constexpr unsigned position_bits = 8;

/// Some rows of one slice that a splice uses, and their turns. Both the turns and the messages rise, so its
/// blocks can be read straight through. A slice whose packets came out of order has several cues.
struct Cue {
  std::uint32_t slice = 0;
  Chunk turns;
  Turn first = 0;
  Turn last = 0;
  Timestamp first_time;
  /// Empty if it has none.
  Chunk late_rows;
};

struct CueEntry {
  std::uint32_t row = 0;
  /// Its messages before this position are repeats.
  std::uint16_t first_position = 0;
  ChannelId channel = 0;
  std::uint64_t record = 0;
  /// That of its position 0.
  Turn turn = 0;
};

/// The turn of a row that is out of order, and how far it is behind all before it.
using LateRow = std::pair<Turn, Duration>;

Chunk write_turns(TapeDraft& file, std::span<const CueEntry> entries);
Chunk write_late_rows(TapeDraft& file, const std::vector<LateRow>& rows);
/// Throws Malformed.
std::vector<LateRow> read_late_rows(std::string_view content);

/// A cue, ready for each message of a block to be looked up in.
class CueTable {
 public:
  struct Placing {
    /// A message's turn, less its number in the slice.
    Turn offset;
    std::int64_t time_ns;
    std::uint64_t record;

    ChannelId channel;
  };

  /// Takes the content of the cue's chunk, and of its slice's rows. Throws Malformed.
  CueTable(std::string_view turns, std::string_view rows);

  /// By turn.
  std::vector<LateRow> late_rows;

  /// The cue uses no message from here on.
  std::size_t end() const { return end_; }
  /// Null if the cue does not use it.
  const Placing* find(std::size_t message) const {
    return by_message_[message] == 0 ? nullptr : &placings_[by_message_[message] - 1];
  }

 private:
  // Every shard fills these for every row of the day, so they are not cleared first.

  std::unique_ptr<Placing[]> placings_;
  /// Counted from 1. Zero for one that is not used.
  std::unique_ptr<std::uint16_t[]> by_message_;
  std::size_t end_ = 0;
};

}  // namespace tapewatch::tape
