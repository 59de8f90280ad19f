#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <vector>

#include "decoders/feed_sink.hpp"
#include "decoders/fix/fix_decoder.hpp"
#include "decoders/input/input_content.hpp"
#include "decoders/miax/symbology.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// What goes first among things of one time: the market, and then what members did in it.
enum class Precedence : std::uint8_t { reading, multicast, vendors, text, sessions };

/// A place in the order of a replay.
struct Due {
  Timestamp time = never;
  Precedence precedence = Precedence::reading;

  auto operator<=>(const Due&) const = default;
};

/// What the sources of one merge share.
struct MergeContext {
  const Settings& settings;
  Ledger& ledger;
  FeedSink& sink;
  /// Captures and logs share it, so that a message in both counts once.
  FixDecoder& fix;
  miax::Symbology& symbology;
  unsigned spare_threads = 0;
  /// The latest time handed to the sink.
  Timestamp clock;
  /// Of the files that are read as the merge goes.
  std::uint64_t bytes_total = 0;
  std::uint64_t bytes_read = 0;
};

/// All the inputs of one kind, as one supply of events in time order. For the merge's thread only.
class InputSource {
 public:
  virtual ~InputSource() = default;

  /// Takes the content if it is of this source's kind, and will enter it in the ledger. Throws
  /// Unsupported for a kind that it knows and does not read.
  virtual bool add(InputId input, std::unique_ptr<InputContent>& content, Duration clock_offset) = 0;
  /// Called after the last add(), and before the rest.
  virtual void start() {}

  /// Nothing that it holds, or has yet to read, is due sooner. The time is `never` once it is spent.
  virtual Due next_due() = 0;
  /// Does what is due: reads a little, or hands the sink a few events, none of them due after `limit`.
  virtual void advance(Due limit) = 0;
  /// Hands over what it has batched. Called before another source advances, and at the end.
  virtual void flush() {}
};

using InputSources = std::vector<std::unique_ptr<InputSource>>;

std::unique_ptr<InputSource> capture_source(MergeContext& context);
std::unique_ptr<InputSource> vendor_source(MergeContext& context);
/// Reads a file to find out what it is, so it must be offered a file last.
std::unique_ptr<InputSource> text_source(MergeContext& context);

}  // namespace tapewatch
