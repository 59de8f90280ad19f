#pragma once

#include "db/tape/columns.hpp"
#include "db/tape/packing.hpp"
#include "db/tape/tape_file.hpp"
#include "model/option_quote.hpp"

// How quotes are filed. Each word means only this:
//
//     lane    the quotes of one OPRA line in one input, in the order that they were captured
//     row     one packet of a lane: its record, its time and how many messages it has
//     slice   some consecutive rows of a lane, with their messages numbered from 0
//     block   the quotes of one root in one slice
//
// So a reader of one root needs only its blocks, and their slices' rows.

namespace tapewatch::tape {

inline constexpr std::size_t max_slice_messages = std::size_t{1} << 18;
inline constexpr std::size_t max_slice_rows = 65'535;
inline constexpr std::size_t max_row_messages = 255;

struct Slice {
  Chunk rows;
  /// Empty in a splice.
  Chunk arrivals;
  Chunk directory;
};

/// What a lane holds of one root.
struct RootTally {
  std::uint64_t root_bits = 0;
  std::uint64_t quotes = 0;
  std::uint64_t first_record = 0;
  /// Those that quoted it, each once.
  std::string venues;
};

struct Lane {
  /// Lanes of any files that share a key hold about the same roots.
  std::uint64_t key = 0;
  std::vector<RootTally> roots;
  std::vector<Slice> slices;
};

template <>
inline constexpr int field_count<Chunk> = 2;
template <>
inline constexpr int field_count<Slice> = 3;
template <>
inline constexpr int field_count<RootTally> = 4;
template <>
inline constexpr int field_count<Lane> = 3;

struct Row {
  std::uint64_t record = 0;
  Timestamp time;
  /// A second copy of a packet, as from the B stream, shares the messages of the first.
  std::uint32_t first_message = 0;
  std::uint32_t messages = 0;
};

/// What else a row's packet showed, which is needed to arbitrate it and not to replay it.
struct Arrival {
  /// Among its part's streams.
  std::uint32_t stream = 0;
  std::uint32_t sequence = 0;
  /// The capture's time less the row's.
  Duration lag{};
  std::uint32_t fingerprint = 0;
  /// How much of its slice's other messages is its own.
  std::uint32_t other_bytes = 0;
};

struct Arrivals {
  std::vector<Arrival> by_row;
  /// The messages that are not in blocks, end to end.
  std::string other_messages;
};

struct DirectoryEntry {
  std::uint64_t root_bits = 0;
  Chunk block;
};

/// Gives a slice's rows in order. Throws Malformed.
class RowReader {
 public:
  /// `content` is that of the slice's chunk of rows, and must outlive it.
  explicit RowReader(std::string_view content);

  std::size_t count() const { return count_; }
  std::size_t rows_read() const { return index_; }

  [[gnu::always_inline]] Row read() {
    // An OPRA block states its time in 32 bits of seconds, and a vendor's is before 2200.
    constexpr std::uint64_t latest_time = std::uint64_t{7'300'000'000} * 1'000'000'000;
    const std::size_t index = index_++;
    const auto step = [&](std::uint64_t from, std::uint64_t by) {
      return rises_ ? from + by : after_step(from, by);
    };
    record_ = step(record_, records_.at(index));
    ticks_ = step(ticks_, times_.at(index));
    const std::uint64_t own = counts_.at(index);
    const std::uint64_t back = backs_.at(index);
    const std::uint64_t first = messages_ - back;
    messages_ += back == 0 ? own : 0;
    require(own - 1 < max_row_messages && first < messages_ && first + own <= messages_ &&
                messages_ <= max_slice_messages && ticks_ * tick_ < latest_time,
            "a row is out of range");
    return {record_, from_epoch_ns(static_cast<std::int64_t>(ticks_ * tick_)),
            static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(own)};
  }

 private:
  std::size_t count_ = 0;
  std::uint64_t tick_ = 1;
  bool rises_ = false;
  Column records_;
  Column times_;
  Column counts_;
  Column backs_;
  std::size_t index_ = 0;
  std::uint64_t record_ = 0;
  std::uint64_t ticks_ = 0;
  std::uint64_t messages_ = 0;
};

Chunk write_rows(TapeDraft& file, std::span<const Row> rows);
Chunk write_arrivals(TapeDraft& file, std::span<const Row> rows, const Arrivals& arrivals);
/// `entries` are sorted by root.
Chunk write_directory(TapeDraft& file, std::span<const DirectoryEntry> entries);

// These take a chunk's content, and throw Malformed.
std::vector<Row> read_rows(std::string_view content);
Arrivals read_arrivals(std::string_view content, std::span<const Row> rows);
std::vector<DirectoryEntry> read_directory(std::string_view content);

}  // namespace tapewatch::tape
