#include "surveillance/throughs/print_census.hpp"

#include <algorithm>

namespace tapewatch {

Judgement judgement_by_type(const Trade& print) {
  if (is_complex(print.instrument) || std::holds_alternative<Stock>(print.instrument))
    return Judgement::not_a_series;
  if (print.action != TradeAction::trade || cancels_a_print(print.condition)) return Judgement::cancel;
  if (is_regular_print(print.condition) || is_iso_print(print.condition)) return Judgement::judged;
  return is_known_print(print.condition) ? Judgement::other_type : Judgement::no_condition;
}

bool has_away_quote(std::span<const VenueQuote> quotes, Venue venue) {
  return std::ranges::any_of(quotes, [&](const VenueQuote& quote) { return quote.venue != venue; });
}

Judgement judgement_by_market(const MarketState& market, SeriesId series, Venue venue, Timestamp time,
                              std::span<const VenueQuote> quotes) {
  if (!market.is_open(series, time)) return Judgement::out_of_hours;
  const auto own = std::ranges::find(quotes, venue, &VenueQuote::venue);
  if (own != quotes.end() && shows_rotation(own->condition)) return Judgement::rotation;
  return has_away_quote(quotes, venue) ? Judgement::judged : Judgement::no_away_quote;
}

void PrintCensus::count(const Trade& print, Judgement judgement) {
  const auto condition = is_complex(print.instrument) ? std::nullopt : std::optional(print.condition);
  PrintCount& count =
      counts_.try_emplace({print.venue, condition, judgement}, PrintCount{print.venue, condition, judgement})
          .first->second;
  ++count.prints;
  count.contracts += print.size;
}

void PrintCensus::count_book(SeriesId series, bool is_crossed) {
  const auto index = static_cast<std::size_t>(series);
  if (index >= books_.size()) books_.resize(index + 1);
  ++books_[index].prints;
  books_[index].crossed += is_crossed ? 1 : 0;
}

PrintTotals PrintCensus::totals(const MarketState& market) const {
  PrintTotals totals;
  for (const auto& [key, count] : counts_) totals.counts.push_back(count);
  const IsoSettings& settings = market.settings().iso;
  for (std::size_t index = 0; index < books_.size(); ++index) {
    const std::int64_t prints = books_[index].prints;
    const std::int64_t crossed = books_[index].crossed;
    if (crossed < settings.crossed_prints || 100 * crossed < settings.crossed_pct * prints) continue;
    totals.crossed.push_back(
        {to_instrument(market.series(static_cast<SeriesId>(index)).security), prints, crossed});
  }
  std::ranges::sort(totals.crossed, {}, [](const CrossedSeries& each) { return to_string(each.instrument); });
  return totals;
}

}  // namespace tapewatch
