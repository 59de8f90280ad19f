#pragma once

#include <optional>

#include "model/conditions.hpp"
#include "model/source.hpp"
#include "model/time.hpp"
#include "model/venue.hpp"

namespace tapewatch {

/// One venue's quote in one series, from `time` until its next.
struct VenueQuote {
  Venue venue{};
  Timestamp time;
  Bbo sides;
  char condition = ' ';
  Source source;
  ChannelId channel = 0;

  /// That side, if it is firm. A bid of zero beside a real offer may have no size.
  std::optional<Level> firm(Side side) const { return is_firm(condition, side) ? sides[side] : std::nullopt; }

  /// That side, if it is firm and has a size.
  std::optional<Level> protected_level(Side side) const {
    const std::optional<Level> level = firm(side);
    return level && level->size > 0 ? level : std::nullopt;
  }
};

}  // namespace tapewatch
