#include "surveillance/throughs/sweep.hpp"

#include <algorithm>

namespace tapewatch {
namespace {

/// Some sources give no size for the NBBO. Any sweep at all then has the benefit of the doubt.
Quantity size_to_take(const Level& level) { return std::max<Quantity>(level.size, 1); }

/// The size of the first prints after `now` that make up exactly what it lost since `before`.
Quantity size_that_caused(const Showing& before, const Showing& now, std::span<const SweepPrint> prints,
                          Duration race) {
  if (!before.level || before.level->price != now.level->price) return 0;
  Quantity lost = before.level->size - now.level->size;
  Quantity caused = 0;
  for (const SweepPrint& print : prints) {
    if (print.price != now.level->price || !follows(print, before) || lost <= 0 ||
        print.time > now.time + race)
      continue;
    lost -= print.size;
    if (follows(print, now)) caused += print.size;
  }
  return lost == 0 ? caused : 0;
}

}  // namespace

bool follows(const SweepPrint& print, const Showing& showing) {
  if (print.time != showing.time) return print.time > showing.time;
  return print.source.input != showing.source.input || print.source.record >= showing.source.record;
}

bool prints_took_all(std::span<const Showing> shown, std::span<const SweepPrint> prints, Side taker,
                     Duration race) {
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const std::optional<Level>& level = shown[i].level;
    if (!level) continue;
    const bool is_replaced = i + 1 < shown.size();
    Quantity taken = 0;
    Timestamp last_taken;
    for (const SweepPrint& print : prints) {
      if (is_replaced && print.time > shown[i + 1].time + race) break;
      if (!follows(print, shown[i]) || beyond(taker, print.price, level->price)) continue;
      taken += print.size;
      last_taken = print.time;
    }
    if (taken < size_to_take(*level)) continue;
    const Quantity caused = i == 0 ? 0 : size_that_caused(shown[i - 1], shown[i], prints, race);
    if (taken - caused >= size_to_take(*level)) return true;
    // A size that halves may be what the print left, or all that it found. Only the second forces a new
    // quote.
    if (taken == level->size && is_replaced && shown[i + 1].time <= last_taken + race) return true;
  }
  return false;
}

bool routes_asked_for_all(std::span<const Showing> shown, std::span<const SweepPrint> routes, Side taker,
                          Duration race) {
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const std::optional<Level>& level = shown[i].level;
    if (!level) continue;
    // Half of a quote leaves a size that matches the route which took it.
    const bool may_be_remainder = i > 0 && shown[i - 1].level == Level{level->price, 2 * level->size};
    Quantity asked = 0;
    for (const SweepPrint& route : routes) {
      const bool saw_it_early = shown[i].time - route.time <= flight_time(race) && !may_be_remainder &&
                                Level{route.price, route.size} == *level;
      if ((route.time >= shown[i].time || saw_it_early) && !beyond(taker, level->price, route.price))
        asked += route.size;
    }
    if (asked >= size_to_take(*level)) return true;
  }
  return false;
}

}  // namespace tapewatch
