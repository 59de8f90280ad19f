#include "surveillance/throughs/disposition.hpp"

#include <algorithm>

#include "surveillance/throughs/sweep.hpp"

namespace tapewatch {
namespace {

/// What the venue offered to the execution's side, if that was a better price than it got.
std::optional<Level> better_level(const VenueQuote& quote, const Execution& execution) {
  const std::optional<Level> level = quote.protected_level(opposite(execution.side));
  if (!level || !beyond(execution.side, execution.price, level->price)) return std::nullopt;
  return Level{level->price, level->size};
}

/// Walking back through a venue's quotes, whether `standing` has been reached. Several quotes can
/// share its time, and only those read before the execution count as before it.
bool has_reached(const VenueQuote& quote, const VenueQuote& standing, Side side) {
  return quote.time < standing.time || (quote.time == standing.time && quote.source == standing.source &&
                                        quote.firm(side) == standing.firm(side));
}

template <typename IsLeftOut>
bool is_crossed_without(std::span<const VenueQuote> quotes, IsLeftOut is_left_out) {
  PriceRange best;
  for (const VenueQuote& quote : quotes) {
    for (const Side side : both_sides) {
      const std::optional<Level> level = quote.protected_level(side);
      if (!level || (best[side] && !beyond(side, level->price, *best[side]))) continue;
      if (!is_left_out(quote.venue_at(side), side, *level)) best[side] = level->price;
    }
  }
  return best.bid && best.ask && *best.bid > *best.ask;
}

/// A member cannot excuse itself by a market that its own order crossed.
bool is_crossed_by_others(const Execution& execution, const Settings& settings, const SentIsos& sent,
                          const OpenRoutes& open_routes) {
  const TicketRef& ticket = execution.traded.ticket;
  const SentIso* iso =
      ticket && execution.is_iso() ? sent.find(ticket->order, execution.traded.venue) : nullptr;
  return is_crossed_without(execution.market, [&](Venue venue, Side side, const Level& level) {
    if (settings.is_under_self_help(venue, execution.time)) return true;
    if (iso == nullptr) return false;
    if (venue == settings.venue) {
      const std::optional<Level>& own = iso->own_at_home[side];
      return own && own->price == level.price && own->size >= level.size;
    }
    return open_routes.size_at(ticket->order.member, execution.series, venue, side, level.price) >=
           std::max<Quantity>(level.size, 1);
  });
}

bool has_flickered(const Execution& execution, const VenueQuote& standing, const MarketState& market) {
  const Timestamp lookback_start = execution.time - market.settings().iso.lookback_ms;
  if (standing.time <= lookback_start) return false;
  bool reached = false;
  // Before its first quote a venue showed none. What it showed before a sample is unknown.
  bool flickered = !standing.sampled;
  market.walk_back(execution.series, standing.venue, [&](const VenueQuote& quote) {
    reached = reached || has_reached(quote, standing, opposite(execution.side));
    if (!reached) return true;
    const bool is_oldest = quote.time <= lookback_start;
    if (is_oldest && quote.sampled) return false;
    const bool is_better = better_level(quote, execution).has_value();
    if (is_oldest || !is_better) flickered = !is_better;
    return is_better && !is_oldest;
  });
  return flickered;
}

/// One passed quote, from a race before the execution until `until`.
struct Aftermath {
  /// Oldest first, less those that changed only the other side.
  std::vector<Showing> shown;
  bool has_faded = false;
  bool has_moved = false;
  /// The venues that were named as showing the better price.
  std::vector<Venue> named;
  /// The best that the venue showed on the execution's own side. A print there took that side.
  std::optional<Price> near_price;
  /// Where it had faded to within a tenth of the race after the execution. A router may have seen that.
  std::vector<Level> imminent;
  /// The one that stood a race before the execution, or else the oldest.
  VenueQuote first;
};

Aftermath read_aftermath(const Execution& execution, const VenueQuote& standing, const MarketState& market,
                         Timestamp until) {
  const Milliseconds race = market.settings().iso.race_ms;
  const Side side = execution.side;
  Aftermath aftermath;
  std::vector<Showing>& shown = aftermath.shown;
  std::optional<Bbo> later_sides;
  bool reached = false;
  market.walk_back(execution.series, standing.venue, [&](const VenueQuote& quote) {
    if (quote.time > until) return true;
    reached = reached || has_reached(quote, standing, opposite(side));
    const Showing showing{quote.time, quote.source, better_level(quote, execution)};
    // A quote that changes neither side says that it was taken and refilled.
    const bool is_refilled = later_sides == quote.sides && !quote.is_nbbo() && !quote.sampled;
    if (!shown.empty() && shown.back().level == showing.level && !is_refilled) shown.pop_back();
    shown.push_back(showing);
    later_sides = quote.sides;
    aftermath.first = quote;
    if (const auto& far = quote.sides[opposite(side)];
        far && !reached && !showing.level && quote.time < execution.time + race / 10)
      aftermath.imminent.push_back(*far);
    if (quote.time <= execution.time + race) {
      if (showing.level) aftermath.named.push_back(quote.venue_at(opposite(side)));
      aftermath.has_faded = aftermath.has_faded || (!reached && !showing.level);
      aftermath.has_moved =
          aftermath.has_moved || (!reached && showing.level &&
                                  beyond(side, showing.level->price, standing.sides[opposite(side)]->price));
      if (const std::optional<Level>& near = quote.sides[side]) {
        aftermath.near_price = more_aggressive(side, near->price, aftermath.near_price.value_or(near->price));
      }
    }
    return !reached || quote.time >= execution.time - race;
  });
  std::ranges::reverse(shown);
  return aftermath;
}

/// Whether a print took the side of the quote that the execution passed.
bool is_against(const SweepPrint& print, const PassedQuote& passed, const Aftermath& aftermath, Side taker) {
  const VenueQuote& quote = passed.quote;
  if (quote.is_nbbo() && print.price != passed.level.price) {
    // The NBBO's other prices may be other venues', whose sweep leaves this one as it was.
    const bool is_improvement = print.venue == quote.venue_at(opposite(taker)) && print.time >= quote.time &&
                                beyond(taker, passed.level.price, print.price);
    if (!is_improvement) return false;
  }
  const bool is_inside = !aftermath.near_price || beyond(taker, print.price, *aftermath.near_price);
  return std::ranges::any_of(aftermath.shown, [&](const Showing& showing) {
    return showing.level && (print.price == showing.level->price ||
                             (is_inside && beyond(taker, showing.level->price, print.price)));
  });
}

/// The ISOs of the execution's sweep.
struct Sweep {
  std::vector<SweepPrint> routes;
  /// Each has the benefit of the doubt, for one quote.
  std::vector<SweepPrint> to_unknown_venues;
  std::vector<SweepPrint> rejected;
  bool has_unknown_venue = false;
};

Sweep sweep_of(const Execution& execution, const SentIsos& sent) {
  Sweep sweep;
  if (!execution.is_iso()) return sweep;
  for (const SentIso* iso : sent.sweep_of(execution)) {
    auto& kind = iso->was_rejected              ? sweep.rejected
                 : iso->venue == Venue::unknown ? sweep.to_unknown_venues
                                                : sweep.routes;
    const Price limit = iso->order().price.value_or(execution.price);
    kind.push_back({iso->time(), limit, iso->order().size, iso->ticket->source, iso->venue});
  }
  std::ranges::stable_sort(sweep.to_unknown_venues, {}, &SweepPrint::size);
  sweep.has_unknown_venue = !sweep.to_unknown_venues.empty();
  return sweep;
}

/// The NBBO hides the venues that are tied with the one that it names. So routes to any venue count, if one
/// of them was aimed at the named venue or at the best price.
std::vector<SweepPrint> routes_to(const PassedQuote& passed, const Execution& execution,
                                  const Aftermath& aftermath, std::vector<SweepPrint> routes) {
  const bool is_nbbo = passed.quote.is_nbbo();
  std::erase_if(routes, [&](const SweepPrint& route) {
    return is_nbbo ? route.venue == execution.traded.venue : route.venue != passed.quote.venue;
  });
  const auto is_aimed = [&](const SweepPrint& route) {
    return route.price == passed.level.price || std::ranges::any_of(aftermath.named, [&](Venue named) {
             return named == route.venue || named == Venue::nbbo || named == Venue::unknown;
           });
  };
  if (is_nbbo && std::ranges::none_of(routes, is_aimed)) routes.clear();
  return routes;
}

bool has_routed_to_next_quote(const PassedQuote& passed, const Aftermath& aftermath) {
  return std::ranges::any_of(passed.routes, [&](const SweepPrint& route) {
    return std::ranges::any_of(aftermath.imminent, [&](const Level& next) {
      return route.price == next.price && route.size == next.size;
    });
  });
}

/// Whether the routes asked for all of the quote, with as few of those to unknown venues as it takes.
bool draw_routes(PassedQuote& passed, const Aftermath& aftermath, Side taker, Duration race,
                 std::vector<SweepPrint>& unplaced) {
  const auto suffice = [&](std::span<const SweepPrint> drawn) {
    std::vector<SweepPrint> routes = passed.routes;
    routes.insert(routes.end(), drawn.begin(), drawn.end());
    return routes_asked_for_all(aftermath.shown, routes, taker, race);
  };
  if (suffice({})) return true;
  if (!suffice(unplaced)) return false;
  auto first = std::ranges::find_if(unplaced, [&](const SweepPrint& route) { return suffice({&route, 1}); });
  const auto last = first == unplaced.end() ? first : std::next(first);
  if (first == unplaced.end()) first = unplaced.begin();
  passed.routes.insert(passed.routes.end(), first, last);
  unplaced.erase(first, last);
  return true;
}

template <typename Counts>
Quantity size_of(std::span<const SweepPrint> prints, Counts counts) {
  Quantity size = 0;
  for (const SweepPrint& print : prints) size += counts(print) ? print.size : 0;
  return size;
}

/// Whether the quote backed off, though not far enough to fade, just as ISOs were printing on other venues.
/// A sweep was then under way, and its order for the old price would have found nothing.
bool dodged_a_sweep(const PassedQuote& passed, const Execution& execution, const Aftermath& aftermath,
                    const SweepPrints& printed, Duration race) {
  if (passed.quote.is_nbbo() || !execution.is_iso()) return false;
  const Duration flight = flight_time(race);
  const auto left = std::ranges::adjacent_find(aftermath.shown, [&](const Showing& old, const Showing& next) {
    return old.level && next.level && beyond(execution.side, next.level->price, old.level->price) &&
           std::chrono::abs(next.time - execution.time) <= flight;
  });
  if (left == aftermath.shown.end()) return false;
  const std::vector<SweepPrint> prints =
      printed.prints(execution.series, Venue::nbbo, execution.time - flight, execution.time + flight);
  return std::ranges::any_of(prints, [&](const SweepPrint& print) {
    return print.venue != execution.traded.venue && print.venue != passed.quote.venue &&
           !beyond(execution.side, left->level->price, print.price);
  });
}

void judge_quote(PassedQuote& passed, const Execution& execution, const MarketState& market,
                 const SweepPrints& printed, Sweep& sweep) {
  const Settings& settings = market.settings();
  const Milliseconds race = settings.iso.race_ms;
  const Timestamp race_end = execution.time + race;
  const bool is_excused = passed.disposition != Disposition::unswept;
  const Side taker = execution.side;

  const Timestamp last = is_excused ? race_end : std::max(race_end, execution.time + settings.iso.sweep_ms);
  std::vector<SweepPrint> prints =
      printed.prints(execution.series, passed.quote.venue, execution.time - race, last);
  std::erase_if(prints, [&](const SweepPrint& print) { return print.venue == execution.traded.venue; });
  if (is_excused && prints.empty()) return;
  const Timestamp until = prints.empty() ? race_end : std::max(race_end, prints.back().time + race);
  const Aftermath aftermath = read_aftermath(execution, passed.quote, market, until);
  std::erase_if(prints,
                [&](const SweepPrint& print) { return !is_against(print, passed, aftermath, taker); });
  const std::span in_race(prints.begin(), std::ranges::upper_bound(prints, race_end, {}, &SweepPrint::time));
  passed.routes = routes_to(passed, execution, aftermath, sweep.routes);
  passed.has_rejected_route = !routes_to(passed, execution, aftermath, sweep.rejected).empty();
  passed.has_unplaced_route = sweep.has_unknown_venue;

  // Rule 1400(i) is a duty to route. Where all the routes are known, what others did is no excuse.
  const bool must_route = settings.input.complete_routes && execution.is_iso() && execution.traded.ticket;
  const auto first_that_fits = [&] {
    if (draw_routes(passed, aftermath, taker, race, sweep.to_unknown_venues)) return Disposition::routed;
    if (must_route)
      return has_routed_to_next_quote(passed, aftermath) ? Disposition::routed : Disposition::unswept;
    if (prints_took_all(aftermath.shown, in_race, taker, race)) return Disposition::swept;
    if (aftermath.has_faded || dodged_a_sweep(passed, execution, aftermath, printed, race))
      return Disposition::faded;
    return prints_took_all(aftermath.shown, prints, taker, race) ? Disposition::late_sweep
                                                                 : Disposition::unswept;
  };
  if (!is_excused) passed.disposition = first_that_fits();

  const Showing standing{passed.quote.time, passed.quote.source};
  Quantity answered = size_of(in_race, [&](const SweepPrint& print) { return follows(print, standing); });
  if (must_route) {
    answered = size_of(passed.routes, [&](const SweepPrint& route) {
      return route.time >= standing.time && !beyond(taker, passed.level.price, route.price);
    });
    passed.routed_size = answered;
  }
  // Prints can add up to its size and still not take it, if they are what left it at that size.
  const bool counts = passed.disposition != Disposition::unswept || answered < passed.level.size;
  passed.left_size = counts ? std::max<Quantity>(passed.level.size - answered, 0) : passed.level.size;
  if (passed.disposition != Disposition::late_sweep) prints.resize(in_race.size());
  passed.swept_size = size_of(prints, [](const SweepPrint&) { return true; });
  passed.sweeps = std::move(prints);
  passed.has_moved = aftermath.has_moved && !must_route;
  if (!must_route && aftermath.first.time < standing.time) passed.earlier_quote = aftermath.first;
  passed.is_new_price = !must_route && std::ranges::any_of(aftermath.shown, [&](const Showing& showing) {
    return showing.time <= passed.quote.time && showing.level &&
           beyond(taker, passed.level.price, showing.level->price);
  });
}

}  // namespace

bool is_crossed_market(std::span<const VenueQuote> quotes, Timestamp time, const Settings& settings) {
  return is_crossed_without(
      quotes, [&](Venue venue, Side, const Level&) { return settings.is_under_self_help(venue, time); });
}

std::vector<PassedQuote> find_passed_quotes(const Execution& execution, const MarketState& market,
                                            const SentIsos& sent, const OpenRoutes& open_routes) {
  std::vector<PassedQuote> all_passed;
  const bool crossed = is_crossed_by_others(execution, market.settings(), sent, open_routes);
  for (const VenueQuote& quote : execution.market) {
    const std::optional<Level> level = better_level(quote, execution);
    const Venue venue = quote.venue_at(opposite(execution.side));
    if (!level || venue == execution.traded.venue) continue;
    PassedQuote& passed = all_passed.emplace_back(PassedQuote{quote, *level});
    if (market.settings().is_under_self_help(venue, execution.time)) {
      passed.disposition = Disposition::self_help;
    } else if (crossed) {
      passed.disposition = Disposition::crossed;
    } else if (has_flickered(execution, quote, market)) {
      passed.disposition = Disposition::flicker;
    }
  }
  return all_passed;
}

void judge_aftermath(Execution& execution, const MarketState& market, const SweepPrints& printed,
                     const SentIsos& sent) {
  Sweep sweep = sweep_of(execution, sent);
  for (PassedQuote& passed : execution.passed) judge_quote(passed, execution, market, printed, sweep);
}

}  // namespace tapewatch
