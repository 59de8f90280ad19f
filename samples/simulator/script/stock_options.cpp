#include "samples/simulator/script/script.hpp"

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

Bbo market_around(Price value, Price half_width, Quantity size) {
  return {Level{value - half_width, size}, Level{value + half_width, size}};
}

void trade_married_put(Stage& stage, const MarriedPut& married, const std::string& id, Random& random) {
  const std::string ticker = married.put.symbol.root();
  const Price stock = married.stock_value + random.between(-30_cents, 30_cents);
  const Venue venue = stage.pits.front().venues.front();
  stage.quoters.quote_stock(
      {Stock{ticker}, std::nullopt, market_around(stock, 1_cents, 100 * random.between(1, 20))},
      {.underlying = ticker,
       .band_low = married.stock_value * 9 / 10,
       .band_high = married.stock_value * 11 / 10});
  stage.quoters.quote(
      {married.put.symbol, venue, market_around(married.put.value, 5_cents, Quoters::least_size)});

  const MakerQuote maker{random.pick(stage.roles.makers), married.put.symbol,
                         market_around(married.put.value, 6_cents, Quoters::least_size)};
  stage.members.send(maker);

  const Quantity size = random.between(1, 20);
  Duration delay = 100ms;
  const Side first = random.side();
  for (const Side side : {first, opposite(first)}) {
    Order order{id + std::string(name(side)),
                random.pick(stage.roles.ordinary),
                Origin::broker_dealer,
                married.strategy(),
                side,
                size,
                married.put.value + stock};
    if (side == Side::sell)
      order.stock_mark = random.one_in(2) ? StockMark::long_sale : StockMark::short_sale;
    stage.agenda.after(delay, [&members = stage.members, order] { members.send(order); });
    delay += random.between(10ms, 1s);
  }
  stage.agenda.after(3s, [&stage, maker, venue] {
    stage.quoters.quote({maker.instrument, venue});
    stage.members.send(MakerQuote{maker.member, maker.instrument, {Level{}, Level{}}});
  });
}

}  // namespace

void stage_stock_options(Stage& stage, const std::vector<MarriedPut>& married_puts, Random& random) {
  const std::int64_t rounds = stage.options.episodes;
  for (std::int64_t round = 0; round < rounds; ++round) {
    // Each round has its own part of the day.
    const Duration part = (regular_close(stage.date) - stage.open() - 10min) / rounds;
    for (const MarriedPut& married : married_puts) {
      const std::string id = married.put.symbol.root() + std::to_string(round + 1);
      stage.agenda.at(stage.open() + 5min + round * part + random.between(0s, part - 5s),
                      [&stage, &married, &random, id] { trade_married_put(stage, married, id, random); });
    }
  }
}

}  // namespace tapewatch::sim
