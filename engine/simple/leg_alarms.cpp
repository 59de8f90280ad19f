#include "engine/simple/leg_alarms.hpp"

namespace tapewatch::matching {

LegAlarms::Key LegAlarms::key_of(const Alarm& alarm, MatcherRank rank) {
  return {alarm.cue, alarm.price && alarm.cue == Cue::offer_reaches ? -*alarm.price : alarm.price, rank};
}

bool LegAlarms::waits_for(Cue cue) const {
  const auto first = alarms_.lower_bound({cue, std::nullopt, {}});
  return first != alarms_.end() && std::get<Cue>(first->first) == cue;
}

void LegAlarms::wake(Cue cue, std::optional<Price> reached) {
  const std::optional<Price> last = std::get<1>(key_of({cue, reached}, {}));
  for (auto alarm = alarms_.lower_bound({cue, std::nullopt, {}}); alarm != alarms_.end(); ++alarm) {
    if (std::get<Cue>(alarm->first) != cue || std::get<1>(alarm->first) > last) break;
    alarm->second->wake();
  }
}

void LegAlarms::ring(const SeriesBook& book, const Matcher& series) {
  if (empty()) return last_top_.reset();
  const Top top{book.implied(), book.protected_prices(), book.is_emptied(Side::buy)};
  if (!top.bid_emptied) wake(Cue::bid_reaches, price_of(top.implied.bid).value_or(Price{}));
  if (top.implied.ask) wake(Cue::offer_reaches, top.implied.ask->price);
  if (top != last_top_) wake(Cue::top_changes);
  last_top_ = top;
  if (waits_for(Cue::narrows) && !book.is_wide()) wake(Cue::narrows);
  if (!series.in_auction()) wake(Cue::auction_ends);
  wake(book.is_stopped() ? Cue::stops : Cue::resumes);
}

}  // namespace tapewatch::matching
