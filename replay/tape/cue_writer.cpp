#include "replay/tape/cue_writer.hpp"

#include <algorithm>

namespace tapewatch {

std::size_t CueWriter::add_lane(tape::SplicedLane lane) {
  lanes_.push_back({std::move(lane)});
  return lanes_.size() - 1;
}

void CueWriter::add(std::size_t lane, const KeptQuotes& first_quotes, tape::Turn turn, Duration lateness) {
  OpenLane& open = lanes_[lane];
  const RowPlace& place = first_quotes.place;
  open.newest_slice = std::max(open.newest_slice, place.slice);
  auto cue = std::ranges::find_if(open.cues, [&](const OpenCue& each) {
    return each.last.slice == place.slice && each.last.row < place.row &&
           each.last.first_message < place.first_message;
  });
  if (cue == open.cues.end())
    cue = open.cues.insert(cue, {{.slice = place.slice, .first = turn, .first_time = first_quotes.time}});
  cue->last = place;
  cue->cue.last = turn + tape::max_row_messages;
  cue->entries.push_back({place.row, static_cast<std::uint16_t>(first_quotes.first), first_quotes.channel,
                          first_quotes.source.record, turn});
  if (lateness > Duration{}) cue->late_rows.push_back({turn, lateness});
  if (++rows_ % rows_between_sweeps == 0) sweep(std::exchange(last_sweep_, turn));
}

void CueWriter::sweep(tape::Turn idle_since) {
  for (OpenLane& lane : lanes_) {
    for (OpenCue& open : lane.cues) {
      const bool is_behind = open.cue.slice < lane.newest_slice || ledger_.is_closed(lane.lane.input);
      if (is_behind && open.cue.last < idle_since) close(lane, open);
    }
    std::erase_if(lane.cues, [](const OpenCue& open) { return open.entries.empty(); });
  }
}

void CueWriter::close(OpenLane& lane, OpenCue& open) {
  open.cue.turns = write_turns(file_, std::exchange(open.entries, {}));
  if (!open.late_rows.empty()) open.cue.late_rows = write_late_rows(file_, open.late_rows);
  lane.lane.cues.push_back(open.cue);
}

std::vector<tape::SplicedLane> CueWriter::finish() {
  std::vector<tape::SplicedLane> lanes;
  for (OpenLane& lane : lanes_) {
    for (OpenCue& open : lane.cues) close(lane, open);
    lanes.push_back(std::move(lane.lane));
  }
  return lanes;
}

}  // namespace tapewatch
