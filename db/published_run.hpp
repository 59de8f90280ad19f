#pragma once

#include <map>
#include <string>
#include <vector>

#include "surveillance/findings.hpp"

namespace tapewatch {

/// What becomes of the visible runs of the same date, label and shard when a run is stored.
enum class EarlierRuns : std::uint8_t { keep, supersede };

/// What storing a run came to.
struct PublishedRun {
  std::int64_t run_id = 0;
  Date trading_date;
  /// The same inputs, settings and label were already stored, so nothing was added.
  bool already_stored = false;
  /// That stored run has been superseded, and stays hidden unless it is replayed with --replace.
  bool still_superseded = false;
  int runs_superseded = 0;
  /// Other runs of this date, label and shard that remain visible beside it.
  int runs_beside = 0;
  std::int64_t orders = 0;
  std::int64_t fills = 0;
  std::int64_t auctions = 0;
  std::int64_t differences = 0;
  /// Those of them that the order of the clocks could explain.
  std::int64_t raced_differences = 0;
  std::vector<std::pair<std::string, std::int64_t>> alerts_by_detector;
  std::vector<UnservedDetector> unserved;
  bool adopts_record = true;
  /// The release that stored it.
  std::string version;
  /// By what was done with them. Absent for a run that database format 1 stored.
  std::optional<std::map<Judgement, std::int64_t>> prints;
  /// The most crossed first.
  std::vector<CrossedSeries> crossed_books;
};

}  // namespace tapewatch
