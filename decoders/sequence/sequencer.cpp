#include "decoders/sequence/sequencer.hpp"

#include <algorithm>
#include <tuple>

#include "model/prefetch.hpp"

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
  if (queue_.full()) queue_.set_capacity(queue_.size() + queue_.size() / 2 + 4);
  if (!epochs_.empty() && unit.role == Unit::Role::data) {
    // Nearly every fresh unit is simply the next one.
    if (Epoch& epoch = epochs_.back(); unit.sequence == epoch.end && unit.stated >= epoch.last_stated) {
      epoch.seen_end = epoch.end = unit.end();
      epoch.last_stated = unit.stated;
      queue_.push_back(unit);
      Unit& queued = queue_.back();
      queued.epoch = epoch.number;
      prefetch(&queued + 1, sizeof(Unit));
      return {Verdict::fresh, &queued, queue_.size() == 1};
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
  return epoch == std::prev(epochs_.end()) && restarts(*epoch, unit) && !is_awaited(unit) ? nullptr : &*epoch;
}

/// Whether the unit falls in a hole of the latest epoch that is still open.
bool Sequencer::is_awaited(Unit unit) const {
  const Epoch& epoch = epochs_.back();
  unit.epoch = epoch.number;
  if (unit.role != Unit::Role::data || unit.sequence <= epoch.first_sequence ||
      Position{unit.epoch, unit.sequence} < next_)
    return false;
  const std::size_t place = place_of(unit);
  return place < queue_.size() && queue_[place].sequence >= unit.end() &&
         (place == 0 || queue_[place - 1].end() <= unit.sequence);
}

std::size_t Sequencer::place_of(const Unit& unit) const {
  // The other stream is seldom more than a few units behind.
  constexpr int nearby = 4;
  std::size_t place = queue_.size();
  for (int step = 0; step < nearby; ++step, --place) {
    if (place == 0 || precedes(queue_[place - 1], unit)) return place;
  }
  return static_cast<std::size_t>(std::lower_bound(queue_.begin(), queue_.end(), unit, precedes) -
                                  queue_.begin());
}

Sequencer::Admission Sequencer::enqueue(const Unit& unit) {
  const bool passed =
      unit.width == 0 ? unit.stated <= last_marker_released_ : Position{unit.epoch, unit.end()} <= next_;
  if (passed) return {judge_passed(unit)};
  const std::size_t place = place_of(unit);
  if (place < queue_.size() && !precedes(unit, queue_[place]) && queue_[place].width >= unit.width)
    return {Verdict::duplicate};
  return {Verdict::fresh, &*queue_.insert(queue_.begin() + static_cast<std::ptrdiff_t>(place), unit),
          place == 0};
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
  return Position{unit.epoch, unit.sequence} <= next_ ? unit.stated : unit.stated + unit.sent_after;
}

void Sequencer::remember_hole(Position first, Position end) {
  if (holes_.size() == max_remembered) holes_.pop_front();
  holes_.push_back({first, end});
}

unsigned Sequencer::repeats_in_front() const {
  const Unit& unit = front();
  if (Position{unit.epoch, unit.sequence} >= next_ || unit.width == 0) return 0;
  return Position{unit.epoch, unit.end()} <= next_ ? unit.messages
                                                   : static_cast<unsigned>(next_.sequence - unit.sequence);
}

void Sequencer::pop() {
  const Unit& unit = front();
  if (const Position first{unit.epoch, unit.sequence}; first > next_) remember_hole(next_, first);
  next_ = std::max(next_, Position{unit.epoch, unit.end()});
  last_released_ = std::max(last_released_, unit.stated);
  if (unit.width == 0) last_marker_released_ = std::max(last_marker_released_, unit.stated);
  queue_.pop_front();
  // What has waited a whole window has left the cache. Other channels will have their turns first.
  if (queue_.size() > 2) prefetch(&queue_[2], sizeof(Unit));
}

bool Sequencer::surrounds(const Unit& unit) const {
  if (epochs_.empty()) return false;
  Unit placed = unit;
  placed.epoch = epochs_.back().number;
  const auto after = queue_.begin() + static_cast<std::ptrdiff_t>(place_of(placed));
  if (after == queue_.end() || after->stated < unit.stated) return false;
  if (after != queue_.begin()) return std::prev(after)->stated <= unit.stated;
  return next_.epoch == placed.epoch ? unit.sequence >= next_.sequence && unit.stated >= last_released_
                                     : after->sequence == unit.sequence;
}

bool Sequencer::has_released_more_than(const Sequencer& other) const {
  return std::tie(last_released_, next_.sequence) > std::tie(other.last_released_, other.next_.sequence);
}

}  // namespace tapewatch
