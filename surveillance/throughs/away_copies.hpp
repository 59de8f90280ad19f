#pragma once

#include <deque>
#include <tuple>

#include "model/event.hpp"

namespace tapewatch {

/// Tells another venue's print from a second feed's copy of it, as when a capture and a vendor's file
/// cover the same time. Identical prints on one feed are distinct trades.
class AwayCopies {
 public:
  /// Copies come within `link` of each other.
  explicit AwayCopies(Duration link) : link_(link) {}

  bool is_copy(const Event& event, const Trade& print);

 private:
  using Terms = std::tuple<Instrument, Venue, Price, Quantity, TradeAction>;

  struct Seen {
    Timestamp time;
    Terms terms;
    /// A bit for each feed that has carried it.
    unsigned feeds = 0;
  };

  Duration link_;
  std::deque<Seen> recent_;
  unsigned feeds_ = 0;
};

}  // namespace tapewatch
