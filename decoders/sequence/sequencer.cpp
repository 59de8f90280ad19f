#include "decoders/sequence/sequencer.hpp"

#include <algorithm>
#include <tuple>

namespace tapewatch {
namespace {

/// A marker comes before the unit whose number it announces, and markers in their order of time.
bool precedes(const Unit& a, const Unit& b) {
  if (a.epoch != b.epoch) return a.epoch < b.epoch;
  if (a.sequence != b.sequence) return a.sequence < b.sequence;
  return a.width == 0 && (b.width > 0 || a.stated < b.stated);
}

std::uint64_t numbers_apart(std::uint64_t a, std::uint64_t b) { return std::max(a, b) - std::min(a, b); }

}  // namespace

Sequencer::Admission Sequencer::admit(const Unit& unit) {
  if (!epochs_.empty() && unit.role == Unit::Role::data) {
    // Nearly every fresh unit is simply the next one.
    if (Epoch& epoch = epochs_.back(); unit.sequence == epoch.end && unit.stated >= epoch.last_stated) {
      epoch.seen_end = epoch.end = unit.end();
      epoch.last_stated = unit.stated;
      Unit& queued = queue_.emplace_back(unit);
      queued.epoch = epoch.number;
      return {Verdict::fresh, &queued, &queued == &queue_.front()};
    }
  }

  Epoch* epoch = find_epoch(unit);
  const bool unannounced = epoch == nullptr && !epochs_.empty() && unit.role != Unit::Role::opener &&
                           eastern_date(unit.stated) == eastern_date(epochs_.back().last_stated);
  if (epoch == nullptr) {
    const std::uint32_t number = epochs_.empty() ? 1 : epochs_.back().number + 1;
    if (epochs_.size() == max_remembered) epochs_.pop_front();
    epoch = &epochs_.emplace_back(Epoch{number, unit.stated, unit.stated, unit.sequence, 0, unit.sequence});
  }
  Unit placed = unit;
  placed.epoch = epoch->number;
  if (unit.sequence <= epoch->first_sequence) {
    epoch->first_sequence = unit.sequence;
    epoch->first_stated = std::min(epoch->first_stated, unit.stated);
  }
  epoch->end = std::max(epoch->end, unit.end());
  if (unit.role != Unit::Role::marker) {
    epoch->seen_end = std::max(epoch->seen_end, unit.end());
    epoch->last_stated = std::max(epoch->last_stated, unit.stated);
  }

  Admission admission = enqueue(placed);
  if (unannounced) admission.verdict = Verdict::restart;
  return admission;
}

bool Sequencer::restarts(const Epoch& epoch, const Unit& unit) {
  if (unit.role == Unit::Role::retransmission || unit.stated < epoch.last_stated) return false;
  if (unit.role == Unit::Role::opener) {
    return unit.sequence != epoch.first_sequence || unit.stated > epoch.first_stated;
  }
  // Nothing is missing between one day's capture and the next's.
  if (unit.sequence != epoch.end && unit.stated > epoch.last_stated &&
      eastern_date(unit.stated) != eastern_date(epoch.last_stated)) {
    return true;
  }
  if (unit.role == Unit::Role::marker || unit.sequence >= epoch.seen_end) return false;
  constexpr std::uint64_t half_of_32_bits = std::uint64_t{1} << 31;
  return unit.stated > epoch.last_stated || epoch.seen_end - unit.sequence > half_of_32_bits;
}

/// Null if the unit begins a new one.
Sequencer::Epoch* Sequencer::find_epoch(const Unit& unit) {
  if (epochs_.empty()) return nullptr;
  auto epoch = std::prev(epochs_.end());
  for (; epoch != epochs_.begin(); --epoch) {
    const Epoch& earlier = *std::prev(epoch);
    if (unit.stated > epoch->first_stated ||
        (unit.sequence == epoch->end && unit.stated > earlier.last_stated))
      break;
    // At the very instant of a restart, only the numbers can tell the two epochs apart.
    if (unit.stated == epoch->first_stated) {
      const bool inside = unit.sequence >= epoch->first_sequence && unit.sequence <= epoch->end;
      if (inside || numbers_apart(unit.sequence, epoch->end) <= numbers_apart(unit.sequence, earlier.end))
        break;
    } else if (restarts(earlier, unit)) {
      break;
    }
  }
  return epoch == std::prev(epochs_.end()) && restarts(*epoch, unit) ? nullptr : &*epoch;
}

std::deque<Unit>::const_iterator Sequencer::place_of(const Unit& unit) const {
  // The other stream is seldom more than a few units behind.
  constexpr int nearby = 4;
  auto place = queue_.end();
  for (int step = 0; step < nearby; ++step, --place) {
    if (place == queue_.begin() || precedes(*std::prev(place), unit)) return place;
  }
  return std::lower_bound(queue_.begin(), place, unit, precedes);
}

Sequencer::Admission Sequencer::enqueue(const Unit& unit) {
  const bool passed =
      unit.width == 0 ? unit.stated <= last_marker_released_ : Position{unit.epoch, unit.end()} <= next_;
  if (passed) return {judge_passed(unit)};
  const auto place = place_of(unit);
  if (place != queue_.end() && !precedes(unit, *place) && place->width >= unit.width)
    return {Verdict::duplicate};
  const bool at_front = place == queue_.begin();
  return {Verdict::fresh, &*queue_.insert(place, unit), at_front};
}

Sequencer::Verdict Sequencer::judge_passed(const Unit& unit) const {
  const auto hole = std::partition_point(holes_.begin(), holes_.end(), [&](const Hole& each) {
    return each.end <= Position{unit.epoch, unit.sequence};
  });
  const bool missed =
      unit.width > 0 && hole != holes_.end() && hole->first < Position{unit.epoch, unit.end()};
  return missed ? Verdict::late : Verdict::duplicate;
}

Timestamp Sequencer::due() const {
  if (queue_.empty()) return never;
  const Unit& unit = queue_.front();
  return Position{unit.epoch, unit.sequence} <= next_ ? unit.time() : unit.time() + unit.sent_after;
}

void Sequencer::remember_hole(Position first, Position end) {
  if (holes_.size() == max_remembered) holes_.pop_front();
  holes_.push_back({first, end});
}

Sequencer::Release Sequencer::release() {
  Release release{queue_.front()};
  queue_.pop_front();
  const Unit& unit = release.unit;
  const Position first{unit.epoch, unit.sequence};
  const Position end{unit.epoch, unit.end()};
  if (first > next_) {
    remember_hole(next_, first);
    if (first.epoch == next_.epoch) {
      release.gap =
          Gap{next_.sequence, first.sequence - next_.sequence, std::min(last_released_, unit.time())};
    }
  } else if (first < next_ && unit.width > 0) {
    release.repeated =
        end <= next_ ? unit.messages : static_cast<std::uint16_t>(next_.sequence - first.sequence);
  }
  next_ = std::max(next_, end);
  last_released_ = std::max(last_released_, unit.time());
  if (unit.width == 0) last_marker_released_ = std::max(last_marker_released_, unit.stated);
  return release;
}

bool Sequencer::surrounds(const Unit& unit) const {
  if (epochs_.empty()) return false;
  Unit placed = unit;
  placed.epoch = epochs_.back().number;
  const auto after = place_of(placed);
  if (after == queue_.end() || after->stated < unit.stated) return false;
  if (after != queue_.begin()) return std::prev(after)->stated <= unit.stated;
  return next_.epoch == placed.epoch ? unit.sequence >= next_.sequence && unit.time() >= last_released_
                                     : after->sequence == unit.sequence;
}

bool Sequencer::has_released_more_than(const Sequencer& other) const {
  return std::tie(last_released_, next_.sequence) > std::tie(other.last_released_, other.next_.sequence);
}

}  // namespace tapewatch
