// The two halves of the quote path, timed apart and in memory: frames to quotes, and quotes to the market.

#include <vector>

#include <benchmark/benchmark.h>
#include <pcap/dlt.h>

#include "decoders/capture/frame.hpp"
#include "decoders/multicast/multicast_feeds.hpp"
#include "engine/market/market_state.hpp"
#include "tests/bench/loads.hpp"

namespace tapewatch::bench {
namespace {

constexpr std::int64_t quote_path_messages = 4'000'000;

const std::vector<std::string>& load_frames() {
  static const std::vector<std::string> frames = [] {
    std::vector<std::string> made;
    generate(OpraLoad{.messages = quote_path_messages},
             [&](Timestamp, std::string_view frame) { made.emplace_back(frame); });
    return made;
  }();
  return frames;
}

struct QuoteTaker final : FeedSink {
  void on_event(Event&& /*event*/) override {}
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin /*origin*/) override {
    if (kept != nullptr) kept->insert(kept->end(), quotes.begin(), quotes.end());
  }
  std::vector<OptionQuote>* kept = nullptr;
};

void decode_frames(QuoteTaker& taker) {
  const Settings settings;
  Ledger ledger;
  miax::Symbology symbology(settings.venue, ledger);
  MulticastFeeds feeds(settings, ledger, symbology, taker, taker);
  Datagram datagram{.source = {ledger.add_input("load")}};
  for (const std::string& frame : load_frames()) {
    IpPacket packet;
    read_ip_packet(DLT_EN10MB, frame, packet);
    read_udp(packet, datagram);
    const Timestamp horizon = feeds.on_datagram(datagram) - settings.input.reorder_ms;
    while (feeds.next_due() < horizon) feeds.release_next();
  }
  while (feeds.next_due() != never) feeds.release_next();
  feeds.flush();
}

void frames_to_quotes(benchmark::State& state) {
  load_frames();
  QuoteTaker taker;
  while (state.KeepRunningBatch(quote_path_messages)) decode_frames(taker);
}

void quotes_to_market(benchmark::State& state) {
  struct Idle final : MarketState::Observer {
    void on_deadline(Timestamp /*time*/) override {}
    void on_watched(SeriesId /*series*/, Timestamp /*time*/) override {}
  } idle;
  std::vector<OptionQuote> quotes;
  QuoteTaker taker;
  taker.kept = &quotes;
  decode_frames(taker);
  const Settings settings;
  while (state.KeepRunningBatch(static_cast<std::int64_t>(quotes.size()))) {
    MarketState(settings, eastern_date(load_start())).apply(quotes, idle);
  }
}

// Long enough that the first touch of fresh memory does not decide the figure.
BENCHMARK(frames_to_quotes)->MinTime(3);
BENCHMARK(quotes_to_market)->MinTime(3);

}  // namespace
}  // namespace tapewatch::bench

BENCHMARK_MAIN();
