#pragma once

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

Chunk write_rows(TapeDraft& file, std::span<const Row> rows);
Chunk write_arrivals(TapeDraft& file, std::span<const Row> rows, const Arrivals& arrivals);
/// `entries` are sorted by root.
Chunk write_directory(TapeDraft& file, std::span<const DirectoryEntry> entries);

// These take a chunk's content, and throw Malformed.
std::vector<Row> read_rows(std::string_view content);
Arrivals read_arrivals(std::string_view content, std::span<const Row> rows);
std::vector<DirectoryEntry> read_directory(std::string_view content);

}  // namespace tapewatch::tape
