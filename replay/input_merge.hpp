#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "decoders/feed_sink.hpp"
#include "decoders/input/input_place.hpp"
#include "decoders/ledger.hpp"
#include "model/settings.hpp"

namespace tapewatch {

struct Progress {
  std::uint64_t bytes_read = 0;
  /// Zero if unknown.
  std::uint64_t bytes_total = 0;
  /// The time of the events being replayed.
  Timestamp clock;
};

struct MergeOptions {
  /// Files, folders, or "-".
  std::vector<std::string> inputs;
  /// The caller's own, and those that decompress and digest large inputs.
  unsigned threads = 1;
  /// Nothing later is decoded, and the ledger is then incomplete.
  Timestamp until = never;
  std::function<void(const Progress&)> on_progress;
  /// Inputs that have been found already, such as a member of an archive or the parts of a tape.
  std::vector<InputPlace> found;
};

/// Decodes the inputs and hands their events to the sink in time order. At equal times OPRA comes
/// first, then the MIAX feeds, vendors' files, text inputs and TCP sessions. Throws Error if an input cannot
/// be read or none holds anything recognisable.
void merge_inputs(const MergeOptions& options, const Settings& settings, Ledger& ledger, FeedSink& sink);

}  // namespace tapewatch
