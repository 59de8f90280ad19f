#include "surveillance/throughs/disposition.hpp"

#include <algorithm>

#include "surveillance/national_quotes.hpp"

namespace tapewatch {
namespace {

/// What the venue offered to the execution's side, if that was a better price than it got.
std::optional<Level> better_level(const VenueQuote& quote, const Execution& execution) {
  const std::optional<Level> level = quote.protected_level(opposite(execution.side));
  return level && beyond(execution.side, execution.price, level->price) ? level : std::nullopt;
}

/// Walking back through a venue's quotes, whether `standing` has been reached. Several quotes can
/// share its time, and only those read before the execution count as before it.
bool has_reached(const VenueQuote& quote, const VenueQuote& standing) {
  return quote.time < standing.time ||
         (quote.time == standing.time && quote.source == standing.source && quote.sides == standing.sides &&
          quote.condition == standing.condition);
}

bool is_under_self_help(Venue venue, Timestamp time, const IsoSettings& settings) {
  return std::ranges::any_of(settings.self_help, [&](const SelfHelp& declared) {
    return declared.venue == venue && declared.from <= time && time <= declared.to;
  });
}

bool is_crossed_market(std::span<const VenueQuote> quotes) {
  const VenueQuote* bid = best_quote(quotes, Side::buy);
  const VenueQuote* offer = best_quote(quotes, Side::sell);
  return bid != nullptr && offer != nullptr && bid->sides.bid->price > offer->sides.ask->price;
}

bool has_flickered(const Execution& execution, const VenueQuote& standing, const MarketState& market) {
  const Timestamp lookback_start = execution.time - market.settings().iso.lookback_ms;
  if (standing.time <= lookback_start) return false;
  bool reached = false;
  // Stays false too if the venue's quotes begin inside the look-back: before that it showed none.
  bool better_throughout = false;
  market.walk_back(execution.series, standing.venue, [&](const VenueQuote& quote) {
    reached = reached || has_reached(quote, standing);
    if (!reached) return true;
    if (!better_level(quote, execution)) return false;
    better_throughout = quote.time <= lookback_start;
    return !better_throughout;
  });
  return !better_throughout;
}

bool has_faded(const Execution& execution, const VenueQuote& standing, const MarketState& market) {
  const Timestamp sweep_end = execution.time + market.settings().iso.sweep_ms;
  bool faded = false;
  market.walk_back(execution.series, standing.venue, [&](const VenueQuote& quote) {
    if (has_reached(quote, standing)) return false;
    faded = quote.time <= sweep_end && !better_level(quote, execution);
    return !faded;
  });
  return faded;
}

}  // namespace

std::vector<PassedQuote> find_passed_quotes(const Execution& execution, const MarketState& market) {
  std::vector<PassedQuote> all_passed;
  const bool crossed = is_crossed_market(execution.market);
  for (const VenueQuote& quote : execution.market) {
    const std::optional<Level> level = better_level(quote, execution);
    if (!level || quote.venue == execution.traded.venue) continue;
    PassedQuote& passed = all_passed.emplace_back(PassedQuote{quote, *level});
    if (is_under_self_help(quote.venue, execution.time, market.settings().iso)) {
      passed.disposition = Disposition::self_help;
    } else if (crossed) {
      passed.disposition = Disposition::crossed;
    } else if (has_flickered(execution, quote, market)) {
      passed.disposition = Disposition::flicker;
    }
  }
  return all_passed;
}

std::vector<SweepPrint> find_sweeps(const Execution& execution, const PassedQuote& passed,
                                    const IsoTape& tape, const IsoSettings& settings) {
  return tape.sweeps(execution.series, passed.quote.venue, execution.side, passed.level.price,
                     execution.time - settings.sweep_ms, execution.time + settings.sweep_ms);
}

void judge_aftermath(Execution& execution, const MarketState& market, const IsoTape& tape) {
  for (PassedQuote& passed : execution.passed) {
    for (const SweepPrint& sweep : find_sweeps(execution, passed, tape, market.settings().iso)) {
      passed.swept_size += sweep.size;
    }
    if (passed.disposition != Disposition::unswept) continue;
    if (passed.swept_size >= passed.level.size) {
      passed.disposition = Disposition::swept;
    } else if (has_faded(execution, passed.quote, market)) {
      passed.disposition = Disposition::faded;
    }
  }
}

}  // namespace tapewatch
