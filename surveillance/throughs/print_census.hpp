#pragma once

#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "engine/market/market_state.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// Whether a print of this type must respect protected quotes, or else why it is not judged.
Judgement judgement_by_type(const Trade& print);

/// Whether the quotes tell of any venue but this one.
bool has_away_quote(std::span<const VenueQuote> quotes, Venue venue);

/// Whether an execution on this venue can be held against these quotes, or else why not.
Judgement judgement_by_market(const MarketState& market, SeriesId series, Venue venue, Timestamp time,
                              std::span<const VenueQuote> quotes);

/// Counts every print of the day once, by what was done with it.
class PrintCensus {
 public:
  void count(const Trade& print, Judgement judgement);
  /// For each judged print.
  void count_book(SeriesId series, bool is_crossed);

  PrintTotals totals(const MarketState& market) const;

 private:
  struct Book {
    std::uint32_t prints = 0;
    std::uint32_t crossed = 0;
  };

  std::map<std::tuple<Venue, std::optional<char>, Judgement>, PrintCount> counts_;
  /// By SeriesId.
  std::vector<Book> books_;
};

}  // namespace tapewatch
