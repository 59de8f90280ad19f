#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/source.hpp"
#include "model/time.hpp"

// What became of everything that was read.

namespace tapewatch {

/// For every input, records = used + duplicates + skipped.
struct InputAccount {
  std::string path;
  /// Such as "pcapng, zstd" or "FIX log".
  std::string format;
  /// Of the file as stored.
  std::string sha256;
  std::uint64_t bytes = 0;
  std::uint64_t records = 0;
  std::uint64_t used = 0;
  std::uint64_t duplicates = 0;
  std::uint64_t skipped = 0;
  /// Cut off, or with malformed records.
  bool damaged = false;
};

/// In messages.
struct ChannelCounts {
  /// After duplicates are dropped.
  std::uint64_t messages = 0;
  std::uint64_t duplicates = 0;
  std::uint64_t missing = 0;
  std::uint64_t malformed = 0;
  /// In blocks or FIX messages.
  std::uint64_t bad_checksums = 0;
};

struct ChannelAccount {
  ChannelId id = 0;
  Feed feed = Feed::events;
  std::string channel;
  ChannelCounts counts;
};

/// A whole record, or a message inside a record that was otherwise used.
enum class SkipUnit : std::uint8_t { record, message };
constexpr auto names_of(SkipUnit /*unused*/) { return names("record", "message"); }

struct SkipAccount {
  std::string reason;
  SkipUnit unit = SkipUnit::record;
  std::uint64_t count = 0;
  Source first;
};

struct GapAccount {
  Feed feed = Feed::events;
  std::string channel;
  /// For a hole in a TCP stream these two are in bytes.
  std::uint64_t first_sequence = 0;
  std::uint64_t count = 0;
  /// The last message before the gap, and the first after it.
  Timestamp since;
  Timestamp time;
};

/// The accounts of one run.
struct Accounts {
  /// Every input of the replay, indexed by InputId.
  std::vector<InputAccount> inputs;
  /// Those that belong to this run.
  std::vector<InputId> run_inputs;
  std::vector<ChannelAccount> channels;
  std::vector<SkipAccount> skipped;
  std::vector<GapAccount> gaps;
};

}  // namespace tapewatch
