#pragma once

#include <deque>
#include <optional>

#include <boost/circular_buffer.hpp>

#include "decoders/sequence/unit.hpp"
#include "model/market_data.hpp"

namespace tapewatch {

/// One channel's units, from any of its streams and in any order, back in sequence and once each.
///
/// The numbering restarts from time to time, and the reset that says so may itself be lost or late.
/// So the runs of numbers, the epochs, are told apart by time: a unit with a used number is a copy if
/// it is no newer than what has been seen, and otherwise the first of a new epoch.
class Sequencer {
 public:
  using Queue = boost::circular_buffer<Unit>;

  enum class Verdict : std::uint8_t {
    fresh,
    /// Fresh, and the first of an epoch that nothing announced.
    restart,
    duplicate,
    /// Never seen, but its place has been passed.
    late
  };

  struct Admission {
    Verdict verdict = Verdict::fresh;
    /// The queued unit, whose bytes the caller must now keep. Null if it was not queued.
    Unit* queued = nullptr;
    /// Whether due() may have changed.
    bool at_front = false;
  };

  Admission admit(const Unit& unit);

  /// The time of the next unit, or `never`. One that follows a hole is due when it was sent.
  Timestamp due() const;

  // These need a unit to be due.
  const Unit& front() const { return queue_.front(); }
  std::optional<Gap> gap_before_front() const {
    if (front().epoch != next_.epoch || front().sequence <= next_.sequence) return std::nullopt;
    return Gap{next_.sequence, front().sequence - next_.sequence, std::min(last_released_, front().stated)};
  }
  /// How many of its leading messages an earlier unit has already brought.
  unsigned repeats_in_front() const;
  void pop();

  /// Whether the unit's number and time both lie among those now awaited or queued.
  bool surrounds(const Unit& unit) const;

  bool has_released_any() const { return next_.epoch != 0; }
  bool has_released_more_than(const Sequencer& other) const;
  const Queue& queue() const { return queue_; }

 private:
  /// Beyond these, the oldest are forgotten, and a late unit from then counts as a duplicate.
  static constexpr std::size_t max_remembered = 4096;

  struct Epoch {
    std::uint32_t number = 0;
    Timestamp first_stated;
    Timestamp last_stated;
    std::uint64_t first_sequence = 0;
    /// One past the highest number seen, and the same counting what markers have announced.
    std::uint64_t seen_end = 0;
    std::uint64_t end = 0;
  };
  /// A place in the channel's order.
  struct Position {
    std::uint32_t epoch = 0;
    std::uint64_t sequence = 0;
    auto operator<=>(const Position&) const = default;
  };
  struct Hole {
    Position first;
    Position end;
  };

  Epoch* find_epoch(const Unit& unit);
  static bool restarts(const Epoch& epoch, const Unit& unit);
  bool is_awaited(Unit unit) const;
  Admission enqueue(const Unit& unit);
  Verdict judge_passed(const Unit& unit) const;
  void remember_hole(Position first, Position end);
  std::size_t place_of(const Unit& unit) const;

  Queue queue_;
  std::deque<Epoch> epochs_;
  /// The next unit to release. Epoch 0 comes before any.
  Position next_;
  Timestamp last_released_;
  Timestamp last_marker_released_;
  std::deque<Hole> holes_;
};

}  // namespace tapewatch
