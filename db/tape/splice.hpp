#pragma once

#include "db/tape/cue.hpp"
#include "db/tape/part.hpp"
#include "model/accounts.hpp"

// A splice is what reading some parts together showed: which copy of each packet counts and in what turn, the
// gaps and duplicates, and every event that is not in a part's lanes, decoded and filed by class. It can be
// made again from the parts, so only the release that wrote it reads more than its footer.

namespace tapewatch::tape {

struct SpliceFooter {
  /// Of the settings and the date under which the parts were read.
  std::string terms_digest;
  /// Each part's name, and its input's path.
  std::vector<std::pair<std::string, std::string>> inputs;
  Chunk contents;
};

struct EventBlock {
  Chunk chunk;
  Turn first = 0;
  Turn last = 0;
  Timestamp first_time;
};

struct SplicedClass {
  /// As class_family() has it.
  std::string family;
  std::vector<EventBlock> blocks;
  std::uint64_t events = 0;
  /// Whether its market at an instant can depend on more than the latest quotes of its lanes.
  bool has_history = false;
  /// Of its events that a replay of other classes counts as skipped: how many, and the first.
  std::uint64_t skippable = 0;
  Source first_skippable;
};

struct SplicedLane {
  /// Its input, and so its part, unless the lane is one of the splice's own.
  InputId input = 0;
  bool is_own = false;
  std::uint32_t lane = 0;
  QuoteOrigin origin;
  std::vector<Cue> cues;
};

struct SplicedDay {
  Date date;
  Accounts accounts;
  /// A block of events that shows what the day's inputs held.
  std::string witnesses;
  std::vector<SplicedLane> lanes;
  std::uint64_t lane_quotes = 0;
  std::vector<SplicedClass> classes;
  /// Every class is given these in their turns, since the model asks what is known to be lost so far.
  SplicedClass gaps;
  /// The class of each root that a definition gave an underlying.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> defined_roots;
  /// Classes that share an order's id or a strategy, and so must be replayed together.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ties;
};

struct SpliceContents {
  std::vector<InputAccount> inputs;
  /// By input.
  std::vector<std::vector<Date>> dates;
  std::vector<std::string> warnings;
  /// For the quotes that were decoded only in the splice, such as vendors'.
  std::vector<Lane> own_lanes;
  std::vector<SplicedDay> days;
};

std::string pack_footer(const SpliceFooter& footer);
std::string pack_contents(const SpliceContents& contents);
// These throw Malformed.
SpliceFooter unpack_splice_footer(std::string_view content);
SpliceContents unpack_splice_contents(std::string_view content);

/// Parts and their splice, open for reading by any number of threads.
struct Splice {
  /// `spliced` are in the order of their inputs.
  Splice(Parts spliced, std::shared_ptr<const TapeFile> opened);

  const TapeFile& file_of(const SplicedLane& lane) const {
    return lane.is_own ? *file : *parts[lane.input]->file;
  }
  const Lane& lane_of(const SplicedLane& lane) const {
    return (lane.is_own ? contents.own_lanes : parts[lane.input]->footer.lanes)[lane.lane];
  }

  Parts parts;
  std::shared_ptr<const TapeFile> file;
  SpliceContents contents;
};

}  // namespace tapewatch::tape
