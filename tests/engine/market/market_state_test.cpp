#include "engine/market/market_state.hpp"

#include "engine/market/net_market.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch {
namespace {

struct PublishedMarket {
  explicit PublishedMarket(std::string_view date = "2023-03-15") : market(settings, parse_date(date)) {}

  Timestamp at(std::int64_t ms) const {
    return from_eastern(market.trading_date(), std::chrono::hours(10)) + Milliseconds(ms);
  }

  std::optional<SeriesId> quote(std::int64_t ms, std::string_view venue, Bbo sides, char condition = ' ',
                                Feed feed = Feed::opra) {
    return market.apply(
        {at(ms), {3, 68'719'476'735}, feed, 40'000, {}, Quote{call, parse_venue(venue), sides, condition}});
  }

  Duration close_of(std::string_view instrument) {
    return eastern_time_of_day(market.close_of(parse_instrument(instrument)));
  }

  Settings settings;
  MarketState market;
  OptionSymbol call = *parse_option_symbol("XYZ230421C00050000");
  SeriesId id = market.id_of(call);
};

Bbo two_sided(Price bid, Price ask, Quantity size = 10) { return {Level{bid, size}, Level{ask, size}}; }

struct RecordingObserver : MarketState::Observer {
  void on_deadline(Timestamp /*time*/) override {
    calls += 'd';
    deadline = never;
  }
  void on_watched(SeriesId /*series*/, Timestamp /*time*/) override { calls += 'w'; }
  std::string calls;
};

}  // namespace

TEST_CASE_METHOD(PublishedMarket, "A stored quote comes back exactly, at the limits of its fields") {
  const Bbo extreme =
      two_sided(Quote::max_option_price - 1_cents, Quote::max_option_price, Quote::max_option_size);
  quote(50'399'999, "CBOE", extreme, 'Y');
  const VenueQuote stored = *market.quote(id, Venue::cboe);
  CHECK(stored.sides == extreme);
  CHECK(stored.time == parse_time("2023-03-15T23:59:59.999"));
  CHECK(stored.condition == 'Y');
  CHECK(stored.source == Source{3, 68'719'476'735});
  CHECK(stored.channel == 40'000);
}

TEST_CASE_METHOD(PublishedMarket, "The NBBO is the best firm quotes, with their sizes summed") {
  quote(0, "CBOE", two_sided(114_cents, 120_cents));
  quote(0, "BATS", two_sided(114_cents, 118_cents), 'X');
  quote(0, "PHLX", two_sided(116_cents, 117_cents), 'F');
  quote(0, "EMERALD", two_sided(113_cents, 119_cents));
  CHECK(market.national(id) == Bbo{Level{114_cents, 20}, Level{119_cents, 10}});
  CHECK(market.best_away(id) == Bbo{Level{114_cents, 20}, Level{120_cents, 10}});
  quote(1, "BATS", {});
  CHECK(market.national(id).bid == Level{114_cents, 10});
  CHECK(market.national_at(id, at(0)).bid == Level{114_cents, 20});
}

TEST_CASE_METHOD(PublishedMarket, "ToM's quote stands for the home venue once there is one") {
  quote(0, "EMERALD", two_sided(110_cents, 120_cents));
  const Bbo on_tom{Level{111_cents, 10, 4}, Level{119_cents, 10}};
  quote(1, "EMERALD", on_tom, 'B', Feed::tom);
  quote(2, "EMERALD", two_sided(110_cents, 120_cents));
  CHECK(market.quote(id, Venue::emerald)->sides == on_tom);
  CHECK(market.quotes_at(id, at(0)).at(0).sides == two_sided(110_cents, 120_cents));
}

TEST_CASE_METHOD(PublishedMarket, "The look-back reaches its span however many quotes pass through the log") {
  // 100 a millisecond for 6 seconds: the log's pages are used more than twice over.
  RecordingObserver observer;
  std::vector<OptionQuote> batch(100);
  for (std::uint32_t ms = 0; ms < 6000; ++ms) {
    for (std::uint32_t i = 0; i < batch.size(); ++i) {
      const OptionSymbol other("ABC", call.expiry(), Right::put, Price::from_cents(ms % 50 * 100 + i));
      batch[i] = {.symbol = i == 0 ? call : other,
                  .time = at(ms),
                  .bid = 100,
                  .ask = 200,
                  .bid_size = ms,
                  .venue = Venue::cboe};
    }
    market.apply(batch, observer);
  }
  Quantity expected = 5999;
  Timestamp reached = never;
  market.walk_back(id, Venue::cboe, [&](const VenueQuote& each) {
    reached = each.time;
    return each.sides.bid->size == expected--;
  });
  CHECK(reached == at(5999) - market.history_span() - Milliseconds(1));
}

TEST_CASE_METHOD(PublishedMarket, "Only deadlines and watched series interrupt a batch") {
  RecordingObserver observer;
  observer.deadline = at(1);
  const OptionSymbol put("XYZ", call.expiry(), Right::put, call.strike());
  const std::vector<OptionQuote> batch{{.symbol = call, .time = at(0), .venue = Venue::cboe},
                                       {.symbol = put, .time = at(0), .venue = Venue::cboe},
                                       {.symbol = call, .time = at(1), .venue = Venue::cboe}};
  market.watch(id);
  market.watch(id);
  market.unwatch(id);
  market.apply(batch, observer);
  CHECK(observer.calls == "wdw");
  market.unwatch(id);
  CHECK_FALSE(quote(2, "CBOE", {}));
}

TEST_CASE("Only the default closes move on an early-close day") {
  const auto [date, regular, late] =
      GENERATE(table<std::string, std::string, std::string>({{"2023-03-10", "16:00", "16:15"},
                                                             {"2023-03-13", "16:00", "16:15"},
                                                             {"2023-11-24", "13:00", "13:15"}}));
  PublishedMarket day(date);
  day.market.apply({.body = SeriesDefinition{.symbol = *parse_option_symbol("ABC1240119C00050000"),
                                             .underlying = "ABC",
                                             .close = parse_time_of_day("16:10")}});
  CHECK(day.close_of("XYZ240119C00050000") == parse_time_of_day(regular));
  CHECK(day.close_of("B 1 SPY240119C00400000 / S 100 SPY") == parse_time_of_day(late));
  CHECK(day.close_of("ABC1240119C00050000") == parse_time_of_day("16:10"));
  CHECK(day.market.underlying_of(parse_instrument("ABC1240119C00050000")) == "ABC");
}

TEST_CASE("A strategy's net market weighs ratios, and 100 shares as one contract") {
  const auto net = [](std::string_view strategy, std::vector<Bbo> markets) {
    return net_market(legs_of(parse_instrument(strategy)), [&](std::size_t i) { return markets[i]; });
  };
  const Bbo option = two_sided(405_cents, 415_cents);
  const std::string ratio = "B 1 XYZ230421C00050000 / S 2 XYZ230421C00055000";
  CHECK(net(ratio, {option, two_sided(230_cents, 240_cents)}) == PriceRange{-75_cents, -45_cents});
  CHECK(net(ratio, {option, {}}) == PriceRange{{}, 415_cents});
  CHECK(net("S 1 XYZ230421C00050000 / B 50 XYZ", {option, two_sided(5000_cents, 5002_cents)}) ==
        PriceRange{2085_cents, 2096_cents});
}

TEST_CASE_METHOD(PublishedMarket,
                 "A gap touches the time between the messages around it, on its own channel") {
  market.apply({at(200), {}, Feed::opra, 5, {}, Gap{10, 2, at(100)}});
  const FeedHealth& health = market.health();
  CHECK(health.gap_within(ChannelId{5}, at(0), at(100)));
  CHECK(health.gap_within(ChannelId{5}, at(199), at(300)));
  CHECK(health.gap_within(Feed::opra, at(150), at(150)));
  CHECK_FALSE(health.gap_within(ChannelId{5}, at(0), at(99)));
  CHECK_FALSE(health.gap_within(ChannelId{5}, at(200), at(300)));
  CHECK_FALSE(health.gap_within(ChannelId{6}, at(0), at(300)));
}

TEST_CASE("An adjusted root keeps its class's hours, and an expiring SPXW series closes on the hour") {
  PublishedMarket day;
  CHECK(day.close_of("SPY1240119C00400000") == parse_time_of_day("16:15"));
  CHECK(day.market.underlying_of(parse_instrument("XYZ1240119C00050000")) == "XYZ");
  CHECK(day.close_of("SPXW230315C04000000") == parse_time_of_day("16:00"));
  CHECK(day.close_of("SPXW230316C04000000") == parse_time_of_day("16:15"));
}

TEST_CASE("The valid width is the last that fits a series' class and date") {
  const auto [date, symbol, width] = GENERATE(table<std::string, std::string, Price>({
      {"2020-03-06", "XYZ240119C00050000", 500_cents},
      {"2020-03-06", "ABC1240119C00050000", 1000_cents},
      {"2020-03-09", "ABC240119C00050000", 2000_cents},
      {"2020-03-20", "XYZ240119C00050000", 2000_cents},
      {"2020-03-23", "XYZ240119C00050000", 500_cents},
  }));
  Settings settings;
  settings.rules.quote_widths = {{1000_cents, {"ABC"}},
                                 {2000_cents, {}, make_date(2020, 3, 9), make_date(2020, 3, 20)}};
  MarketState market(settings, parse_date(date));
  CHECK(market.series(market.id_of(*parse_option_symbol(symbol))).valid_width == width);
}

}  // namespace tapewatch
