#include "engine/market/venue_activity.hpp"

#include <algorithm>
#include <cassert>

namespace tapewatch {

using namespace std::chrono_literals;

void VenueActivity::note_beat(std::uint64_t root, Venue venue, Timestamp time) {
  const std::size_t first = first_row(root);
  Row& row = rows_[rows_[first].root == 0 ? first : row_of(root)];
  if (row.root != root) row = {root};
  if (place_of(venue) + 1 < places) row.beats[place_of(venue)] = beat_of(time);

  Venues& venues = roots_[root];
  const auto known = std::ranges::find(venues, venue, &Heard::venue);
  Heard& heard = known != venues.end() ? *known : venues.emplace_back(Heard{venue});
  if (heard.last != Timestamp{}) {
    if (time < heard.last || beat_of(time) == beat_of(heard.last)) return;
    // After a quiet spell all venues resume within moments, and the first to do so shows no silence of the
    // others.
    if (is_silence(venues, venue, {heard.last, time}, 2s)) heard.silences.push_back({heard.last, time});
  }
  heard.before_last = std::exchange(heard.last, time);
}

bool VenueActivity::is_silence(const Venues& venues, Venue venue, Silence stretch, Duration margin) const {
  if (stretch.to - stretch.from < least_silence_) return false;
  const auto is_inside = [&](Timestamp time) {
    return time > stretch.from + beat && time < stretch.to - margin;
  };
  return std::ranges::any_of(venues, [&](const Heard& other) {
    return other.venue != venue && (is_inside(other.last) || is_inside(other.before_last));
  });
}

std::optional<VenueActivity::Silence> VenueActivity::silence(const OptionSymbol& series, Venue venue,
                                                             Timestamp since, Timestamp until) const {
  if (until - since < least_silence_ - beat) return std::nullopt;
  const Venues& venues = roots_.at(series.root_bits());
  const auto known = std::ranges::find(venues, venue, &Heard::venue);
  assert(known != venues.end());
  const Heard& heard = *known;
  for (const Silence& ended : heard.silences) {
    if (since < ended.from + beat && ended.to <= until) return ended;
  }
  // The execution in question, and the sweeps that go with it, are not the others' activity.
  const Silence running{heard.last <= until ? heard.last : heard.before_last, until};
  return is_silence(venues, venue, running, 100ms) ? std::optional(running) : std::nullopt;
}

}  // namespace tapewatch
