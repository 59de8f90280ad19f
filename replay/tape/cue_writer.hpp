#pragma once

#include "db/tape/splice.hpp"
#include "decoders/ledger.hpp"
#include "model/kept_quotes.hpp"

namespace tapewatch {

/// Notes, for one day of a splice, the turn of each row that it uses.
class CueWriter {
 public:
  CueWriter(tape::TapeDraft& file, const Ledger& ledger) : file_(file), ledger_(ledger) {}

  /// `lane` has no cues yet. Returns the number by which add() knows it.
  std::size_t add_lane(tape::SplicedLane lane);
  /// `turn` is that of the row's position 0, and is later than any before it.
  void add(std::size_t lane, const KeptQuotes& first_quotes, tape::Turn turn, Duration lateness);

  std::vector<tape::SplicedLane> finish();

 private:
  static constexpr std::uint64_t rows_between_sweeps = std::uint64_t{1} << 17;

  struct OpenCue {
    tape::Cue cue;
    RowPlace last;
    std::vector<tape::CueEntry> entries;
    std::vector<tape::LateRow> late_rows;
  };
  struct OpenLane {
    tape::SplicedLane lane;
    std::uint32_t newest_slice = 0;
    std::vector<OpenCue> cues;
  };

  /// Writes the cues that have had no row since `idle_since`, and are unlikely to have another.
  void sweep(tape::Turn idle_since);
  void close(OpenLane& lane, OpenCue& open);

  tape::TapeDraft& file_;
  const Ledger& ledger_;
  std::vector<OpenLane> lanes_;
  std::uint64_t rows_ = 0;
  tape::Turn last_sweep_ = 0;
};

}  // namespace tapewatch
