#pragma once

#include <deque>
#include <memory>

#include "engine/record/context.hpp"

namespace tapewatch::record {

/// A difference that rests on the record's silence.
struct Absence {
  Difference difference;
  /// Where the missing message would have been: a report's or a print's channel, or else AIS.
  std::optional<ChannelId> channel;
  /// How many messages are missing. At zero they have all come after all.
  int awaited = 1;
};
using AbsenceRef = std::shared_ptr<Absence>;

/// Holds absences until the day's gaps are known, and then reports those that no gap explains.
class Absences {
 public:
  /// Beyond this the oldest is judged on the gaps known so far.
  static constexpr std::size_t max_held = 250'000;

  explicit Absences(Context& context) : context_(context) {}

  AbsenceRef hold(Absence absence);
  void finish();

  /// Whether a message due about then may have been lost, by the gaps known so far.
  bool may_be_lost(std::optional<ChannelId> channel, Timestamp time) const;

 private:
  void release_oldest();

  Context& context_;
  std::deque<AbsenceRef> held_;
};

}  // namespace tapewatch::record
