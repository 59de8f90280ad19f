#include "replay/sources/print_copies.hpp"

#include <utility>

namespace tapewatch {

std::optional<InputId> PrintCopies::first_source(const vendors::Tick& print, Feed feed) {
  const OptionQuote& fields = print.fields;
  if (std::exchange(time_, fields.time) != fields.time) tallies_.clear();
  const Terms terms(feed, print.kind, fields.symbol, fields.venue, fields.bid, fields.bid_size,
                    fields.condition, print.sequence);
  Tally& tally = tallies_.try_emplace(terms, Tally{fields.input, fields.input}).first->second;
  if (std::exchange(tally.latest, fields.input) != fields.input) tally.in_latest = 0;
  if (++tally.in_latest <= tally.given) return tally.first;
  ++tally.given;
  return std::nullopt;
}

}  // namespace tapewatch
