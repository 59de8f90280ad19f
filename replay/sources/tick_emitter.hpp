#pragma once

#include <span>
#include <vector>

#include "decoders/feed_sink.hpp"
#include "decoders/vendors/listings.hpp"
#include "decoders/vendors/tick.hpp"

namespace tapewatch {

/// Hands vendors' ticks to a sink: quotes in batches, and the rest as events.
class TickEmitter {
 public:
  TickEmitter(FeedSink& sink, const vendors::Listings& defined) : sink_(sink), defined_(defined) {}

  /// `origin` is that of the tick's file. Ticks come in order of time.
  void emit(const vendors::Tick& tick, QuoteOrigin origin);
  void flush();

 private:
  static constexpr std::size_t batch_size = 512;

  void enter_session(Timestamp time);
  Event event_of(const vendors::Tick& tick, QuoteOrigin origin) const;

  FeedSink& sink_;
  const vendors::Listings& defined_;
  RootFilter* filter_ = sink_.root_filter();
  Session session_ = Session::regular;
  Timestamp session_end_;
  QuoteOrigin origin_;
  std::vector<OptionQuote> batch_;
  std::uint64_t passed_over_ = 0;
  OptionQuote last_passed_over_;
};

}  // namespace tapewatch
