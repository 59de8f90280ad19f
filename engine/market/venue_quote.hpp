#pragma once

#include <optional>

#include "model/conditions.hpp"
#include "model/source.hpp"
#include "model/time.hpp"
#include "model/venue.hpp"

namespace tapewatch {

/// One venue's quote in one series, from `time` until its next. Or the NBBO, where an input states that.
struct VenueQuote {
  Venue venue{};
  Timestamp time;
  Bbo sides;
  char condition = ' ';
  Source source;
  ChannelId channel = 0;
  /// Its source shows quotes only at trades or at intervals.
  bool sampled = false;
  /// Of the NBBO: one of the venues at each price, or zero.
  BySide<Venue> named;

  bool is_nbbo() const { return venue == Venue::nbbo; }
  /// Whose price that side is, as far as is known.
  Venue venue_at(Side side) const { return is_nbbo() && named[side] != Venue{} ? named[side] : venue; }

  /// That side, if it is firm. A bid of zero beside a real offer may have no size.
  std::optional<Level> firm(Side side) const { return is_firm(condition, side) ? sides[side] : std::nullopt; }

  /// That side, if it is firm and has a size. A price of the NBBO has one, even where it is not given.
  std::optional<Level> protected_level(Side side) const {
    const std::optional<Level> level = firm(side);
    return level && (level->size > 0 || (is_nbbo() && level->price > Price{})) ? level : std::nullopt;
  }
};

}  // namespace tapewatch
