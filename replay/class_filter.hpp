#pragma once

#include "decoders/root_filter.hpp"
#include "model/shard.hpp"
#include "replay/event_classes.hpp"

namespace tapewatch {

/// Whether a replay of some classes takes the event whatever they are, since it can do no harm to the others.
bool concerns_every_class(const EventBody& body);

/// Which events belong to a replay of some underlyings, or of one shard.
class ClassFilter final : public RootFilter {
 public:
  /// `patience` is how long a report may come before its order.
  ClassFilter(const std::vector<std::string>& underlyings, Shard shard, Duration patience);

  bool keeps_everything() const { return families_.empty() && shard_.is_whole_day(); }
  bool names_underlyings() const { return !families_.empty(); }
  /// As EventClasses names it.
  bool keeps_family(const std::string& family) const;

  /// Must see every event. A shard does not keep a report that it cannot place yet: that waits for its order.
  bool keeps(const Event& event);

  /// The waiting reports that have turned out to be this shard's. Call after each keeps().
  std::vector<Event> take_waiting(Timestamp now);
  /// Forgets the day's ids, and returns what is left to take.
  std::vector<Event> end_day();

 private:
  bool decide(std::uint64_t root_bits) const override {
    return keeps_family(classes_.family_of_root(root_bits));
  }
  bool keeps_class(EventClasses::Id id);

  std::set<std::string> families_;
  Shard shard_;
  EventClasses classes_;
  /// By class.
  std::vector<bool> kept_;
};

}  // namespace tapewatch
