#pragma once

#include <cassert>
#include <span>

#include "decoders/root_filter.hpp"
#include "model/event.hpp"
#include "model/kept_quotes.hpp"
#include "model/option_quote.hpp"

namespace tapewatch {

/// Takes decoded events in time order. The quotes of OPRA and of vendors, which are nearly all of them,
/// come in batches.
class FeedSink : public EventSink {
 public:
  /// Quotes of the regular session, all of one Eastern date. By default each becomes an event.
  virtual void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) {
    for (const OptionQuote& quote : quotes) on_event(to_event(quote, origin));
  }

  /// Takes the place of on_quotes() for the quotes that a tape keeps apart. Only the sinks that are given a
  /// tape's parts need it.
  virtual void on_kept_quotes(const KeptQuotes& /*quotes*/) { assert(false); }

  /// The roots whose batched quotes and OPRA trades are wanted, or null for all.
  virtual RootFilter* root_filter() { return nullptr; }
  /// This many of the others, the last at `time`, were passed over.
  virtual void on_passed_over(Feed /*feed*/, std::uint64_t /*count*/, Timestamp /*time*/, Source /*last*/) {}

  static Event to_event(const OptionQuote& quote, QuoteOrigin origin) {
    Event event{quote.time, {quote.input, quote.record}, origin.feed, quote.channel};
    const Bbo sides = quoted_sides(quote.bid, quote.bid_size, quote.ask, quote.ask_size);
    if (quote.venue != Venue::nbbo) {
      event.body = Quote{quote.symbol, quote.venue, sides, quote.condition, origin.sampled};
      return event;
    }
    const auto named = [&](Side side) {
      return quote.named[side] == Venue{} ? std::nullopt : std::optional(quote.named[side]);
    };
    event.body = Nbbo{quote.symbol, sides, {named(Side::buy), named(Side::sell)}, origin.sampled};
    return event;
  }
};

}  // namespace tapewatch
