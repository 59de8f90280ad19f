#pragma once

#include <span>

#include "decoders/root_choice.hpp"
#include "model/event.hpp"
#include "model/option_quote.hpp"

namespace tapewatch {

/// Takes decoded events in time order. OPRA's quotes, which are nearly all of them, come in batches.
class FeedSink : public EventSink {
 public:
  /// Quotes of the regular session, all of one Eastern date. By default each becomes an event.
  virtual void on_quotes(std::span<const OptionQuote> quotes) {
    for (const OptionQuote& quote : quotes) on_event(to_event(quote));
  }

  /// The roots whose OPRA quotes and trades are wanted, or null for all.
  virtual RootChoice* root_choice() { return nullptr; }
  /// This many of the others, the last at `time`, were passed over.
  virtual void on_passed_over(std::uint64_t /*count*/, Timestamp /*time*/, Source /*last*/) {}

  static Event to_event(const OptionQuote& quote) {
    return {
        .time = quote.time,
        .source = {quote.input, quote.record},
        .feed = Feed::opra,
        .channel = quote.channel,
        .body = Quote{quote.symbol, quote.venue,
                      quoted_sides(quote.bid, quote.bid_size, quote.ask, quote.ask_size), quote.condition}};
  }
};

}  // namespace tapewatch
