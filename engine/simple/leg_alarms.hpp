#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "engine/matcher/matcher.hpp"
#include "engine/simple/series_book.hpp"

namespace tapewatch::matching {

/// What a strategy waits for in one of its legs.
enum class Cue : std::uint8_t {
  bid_reaches,
  offer_reaches,
  top_changes,
  any_quote,
  narrows,
  auction_ends,
  stops,
  resumes
};

struct Alarm {
  Cue cue = Cue::top_changes;
  /// For the first two cues. Absent: any price.
  std::optional<Price> price;

  bool operator==(const Alarm&) const = default;
};

/// The strategies that wait on one series. An event there wakes only those that it can affect, so
/// its cost does not grow with the number of strategies that use the series.
class LegAlarms {
 public:
  void set(const Alarm& alarm, Matcher& strategy) {
    alarms_.emplace(key_of(alarm, strategy.rank()), &strategy);
  }
  void clear(const Alarm& alarm, const Matcher& strategy) { alarms_.erase(key_of(alarm, strategy.rank())); }
  bool empty() const { return alarms_.empty(); }

  /// Wakes the strategies whose alarms are due, after any change in the series.
  void ring(const SeriesBook& book, const Matcher& series);
  void ring_for_quote() { wake(Cue::any_quote); }

 private:
  /// Under one cue, the alarm that a moving price reaches first sorts first.
  using Key = std::tuple<Cue, std::optional<Price>, MatcherRank>;

  struct Top {
    Bbo implied;
    PriceRange away;
    bool bid_emptied = false;

    bool operator==(const Top&) const = default;
  };

  static Key key_of(const Alarm& alarm, MatcherRank rank);
  bool waits_for(Cue cue) const;
  void wake(Cue cue, std::optional<Price> reached = std::nullopt);

  std::map<Key, Matcher*> alarms_;
  std::optional<Top> last_top_;
};

}  // namespace tapewatch::matching
