#pragma once

#include <optional>
#include <span>

#include "surveillance/throughs/execution.hpp"

namespace tapewatch {

// Whether prints or routes took all of a quote whose size moves while they are on their way.

/// What one side of a quote showed, from `time` until the next. Absent if it was no better than the
/// execution.
struct Showing {
  Timestamp time;
  Source source;
  std::optional<Level> level;
};

/// How long an order or a quote is on its way.
constexpr Duration flight_time(Duration race) { return race / 10; }

/// Whether the print came once the showing was out.
bool follows(const SweepPrint& print, const Showing& showing);

/// Whether, for some showing, the prints that followed it took its whole size at its price or better. A
/// print more than `race` after its replacement cannot have been aimed at it. A size that is merely what
/// a print left, and was published ahead of that print, is not taken by it. Both lists are oldest first.
bool prints_took_all(std::span<const Showing> shown, std::span<const SweepPrint> prints, Side taker,
                     Duration race);

/// Whether, for some showing, the routes sent after it asked for its whole size at its price or beyond. A
/// router may have a faster feed than the capture, so one sent just before it counts if it has exactly its
/// price and size.
bool routes_asked_for_all(std::span<const Showing> shown, std::span<const SweepPrint> routes, Side taker,
                          Duration race);

}  // namespace tapewatch
