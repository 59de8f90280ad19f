#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "surveillance/findings.hpp"

namespace tapewatch {

/// An execution that an alert rests on, in the terms by which a later cancel would name it.
struct Traded {
  Timestamp time;
  Venue venue{};
  Instrument instrument;
  Price price;
  Quantity size = 0;
  std::string trade_id;
  /// Null if no order is known.
  TicketRef ticket;
};

/// An execution and the messages that show it.
struct ShownTrade {
  Traded traded;
  std::vector<Sighting> sightings;
};

/// Whether a print reports a trade of the regular session as it happened, and so can be the last price.
bool is_timely_trade(const Trade& print);

Traded traded_in(const Trade& print, Timestamp time);
Traded traded_in(const Fill& fill, Venue home);

/// The day's cancelled and corrected prints and fills. They are rare, so all are kept.
class Cancellations {
 public:
  /// Ignores a print that takes back no other.
  void add(const Event& event, const Trade& print);
  void add(const FillCancelled& fill);

  /// For each execution, the cancel that took it back, if one did. A cancel takes back one
  /// execution, the latest that fits it, and is not counted again when another feed repeats it.
  std::vector<std::optional<Evidence>> match(std::span<const Traded* const> executions) const;

 private:
  struct Cancelled {
    /// The series or strategy on its venue, or the order.
    std::string subject;
    Feed feed = Feed::events;
    std::string trade_id;
    /// Of a print, in the sign of its canonical form.
    std::optional<Level> terms;
    Evidence evidence;

    bool fits(const Traded& execution) const;
  };

  std::vector<Cancelled> cancels_;
};

}  // namespace tapewatch
