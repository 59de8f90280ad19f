// The batched quote loop against the path that takes one event at a time. Both must leave the same market.

#include <cstdlib>
#include <vector>

#include <fuzzer/FuzzedDataProvider.h>

#include "decoders/feed_sink.hpp"
#include "engine/market/market_state.hpp"
#include "tests/fuzz/target.hpp"

namespace {

using namespace tapewatch;
using namespace std::chrono_literals;

struct IdleObserver final : MarketState::Observer {
  void on_deadline(Timestamp /*time*/) override {}
  void on_watched(SeriesId /*series*/, Timestamp /*time*/) override {}
};

/// A run of quotes in a few roots and many strikes, so that short inputs fill a batch and grow the index.
std::vector<OptionQuote> draw_batch(FuzzedDataProvider& data, Timestamp& time, std::uint64_t& record) {
  constexpr std::array venues{Venue::cboe, Venue::emerald, Venue::miax, Venue::nbbo};
  constexpr std::array roots{"A", "XYZ", "XYZ1", "SPXW"};
  const auto count = data.ConsumeIntegralInRange<std::uint32_t>(1, 700);
  const auto stride = data.ConsumeIntegral<std::uint8_t>();
  const char* root = data.PickValueInArray(roots);
  OptionQuote quote{.bid = data.ConsumeIntegral<std::uint16_t>(),
                    .ask = data.ConsumeIntegral<std::uint16_t>(),
                    .bid_size = data.ConsumeIntegral<std::uint8_t>(),
                    .ask_size = data.ConsumeIntegral<std::uint8_t>(),
                    .channel = data.ConsumeIntegralInRange<ChannelId>(0, 3),
                    .venue = data.PickValueInArray(venues)};
  if (quote.venue != Venue::nbbo) quote.condition = data.PickValueInArray({' ', 'F', 'R', 'T', 'X'});
  const Duration step = data.PickValueInArray<Duration>({0ns, 1ns, 1ms, 1s});

  std::vector<OptionQuote> batch;
  for (std::uint32_t i = 0; i < count; ++i) {
    quote.symbol = {root, Date(2023y / 4 / 21), Right::call, Price::from_cents(1 + i * stride % 600)};
    quote.time = time += step;
    quote.record = ++record;
    batch.push_back(quote);
  }
  return batch;
}

void require_same_quotes(const MarketState& batched, const MarketState& single, const OptionQuote& sent) {
  const std::vector<VenueQuote> quotes = batched.quotes(batched.find(sent.symbol).value());
  const std::vector<VenueQuote> expected = single.quotes(single.find(sent.symbol).value());
  const auto terms = [](const VenueQuote& quote) {
    return std::tie(quote.venue, quote.time, quote.source, quote.sides, quote.condition, quote.sampled);
  };
  if (!std::ranges::equal(quotes, expected, {}, terms, terms)) std::abort();
}

}  // namespace

static int fuzz_quote_loop(const std::uint8_t* bytes, std::size_t size) {
  static const Settings settings;
  constexpr Date date = 2023y / 3 / 15;
  constexpr int most_batches = 6;
  MarketState batched(settings, date);
  MarketState single(settings, date);
  IdleObserver observer;
  FuzzedDataProvider data(bytes, size);
  Timestamp time = from_eastern(date, 10h);
  std::uint64_t record = 0;
  for (int count = 0; count < most_batches && data.remaining_bytes() > 0; ++count) {
    const QuoteOrigin origin{Feed::opra, data.ConsumeBool()};
    const std::vector<OptionQuote> batch = draw_batch(data, time, record);
    batched.apply(batch, observer, origin);
    for (const OptionQuote& quote : batch) single.apply(FeedSink::to_event(quote, origin));
    for (const OptionQuote& quote : batch) require_same_quotes(batched, single, quote);
  }
  return 0;
}

static const tapewatch::fuzz::Target quote_loop_target("quote_loop", fuzz_quote_loop);
