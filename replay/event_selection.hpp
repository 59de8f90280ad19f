#pragma once

#include <absl/container/flat_hash_set.h>

#include "model/option_quote.hpp"
#include "replay/class_filter.hpp"

namespace tapewatch {

/// Which events someone asked to see. A message that names only an order goes with that order, and a gap is
/// shown whatever the class, since what it lost is unknown.
class EventSelection {
 public:
  struct Terms {
    /// A strategy matches however its legs are written.
    Instrument instrument;
    std::vector<std::string> underlyings;
    /// Both count.
    Timestamp from = Timestamp::min();
    Timestamp to = never;
  };

  explicit EventSelection(Terms terms);

  /// Must see every event.
  bool takes(const Event& event);
  bool takes(const OptionQuote& quote);
  /// Null if the quotes of any root may be wanted.
  RootFilter* root_filter() { return roots_ ? &*roots_ : nullptr; }

 private:
  bool is_in_period(Timestamp time) const { return terms_.from <= time && time <= terms_.to; }
  bool is_of_the_instrument(const EventBody& body);
  bool is_the_instrument(const Instrument& instrument) const;

  Terms terms_;
  std::optional<ClassFilter> roots_;
  EventClasses classes_{std::nullopt};
  /// The orders in the instrument, by member and id.
  absl::flat_hash_set<std::pair<std::string, std::string>> orders_;
};

}  // namespace tapewatch
