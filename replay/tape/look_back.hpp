#pragma once

#include <string>

#include "db/tape/group_reader.hpp"
#include "decoders/feed_sink.hpp"

namespace tapewatch {

/// The part of a splice that one instrument's market at one instant rests on.
class LookBack {
 public:
  LookBack(const tape::Splice& splice, const Instrument& instrument, Timestamp time);

  /// The turns from which to try, each earlier than the last. The first that shows a quote of every one of
  /// venues_of() each leg gives the same market as the last, which is the start of the day.
  std::vector<tape::Turn> starts() const;
  std::string venues_of(const Security& leg) const;

  /// The sink gets nothing after the first thing that is later than the instant.
  void read(tape::Turn start, FeedSink& sink);

 private:
  tape::SliceCache slices_;
  Timestamp time_;
  tape::ClassGroup group_;
  tape::Turn end_ = tape::no_turn;
};

}  // namespace tapewatch
