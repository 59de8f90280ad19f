#include <vector>

#include "samples/simulator/wire/opra_line.hpp"
#include "tests/bench/loads.hpp"

namespace tapewatch::bench {
namespace {

constexpr std::uint32_t series_per_class = 100;
constexpr std::string_view quoting_venues = "ABCDEHIJMNPQTUWXZ";

struct LoadSeries {
  OptionSymbol symbol;
  std::uint32_t fair_cents = 0;
};

/// By line. One class in ten has a root too long for a short quote.
std::vector<std::vector<LoadSeries>> list_series(std::uint32_t count, Dice& dice) {
  std::vector<std::vector<LoadSeries>> lines(encode::OpraLine::count);
  for (std::uint32_t n = 0; n < count; ++n) {
    const std::uint32_t number = n / series_per_class;
    const std::uint32_t within = n % series_per_class;
    const OptionSymbol symbol(class_name(number) + (number % 10 == 9 ? "XY" : ""),
                              make_date(2023, 4, 21) + std::chrono::weeks(within / 20),
                              within % 2 == 0 ? Right::call : Right::put,
                              5000_cents + 250_cents * (within / 2 % 10));
    lines[number % lines.size()].push_back({symbol, 20 + dice.below(3000)});
  }
  return lines;
}

Venue any_venue(Dice& dice) { return Venue{quoting_venues[dice.below(quoting_venues.size())]}; }

void add_quote(encode::OpraLine& line, const LoadSeries& series, Dice& dice) {
  const OptionQuote quote{.symbol = series.symbol,
                          .bid = (series.fair_cents - 1 - dice.below(6)) * 100,
                          .ask = (series.fair_cents + 1 + dice.below(6)) * 100,
                          .bid_size = 1 + dice.below(200),
                          .ask_size = 1 + dice.below(200),
                          .venue = any_venue(dice)};
  encode::OpraAppendages best;
  if (dice.one_in(8)) best.bid = {quote.venue, Price::from_units(quote.bid), quote.bid_size};
  if (dice.one_in(8)) best.ask = {quote.venue, Price::from_units(quote.ask), quote.ask_size};
  line.add(quote, best);
}

/// Most trades are at the inside offer. One ISO in four pays two cents more, through other venues.
void add_trade(encode::OpraLine& line, const LoadSeries& series, std::uint32_t iso_pct, Dice& dice) {
  const bool iso = dice.below(100) < iso_pct;
  const Price price = Price::from_cents(series.fair_cents + (iso && dice.one_in(4) ? 3 : 1));
  line.add(Trade{series.symbol, any_venue(dice), price, 1 + dice.below(50), iso ? 'S' : 'I'});
}

}  // namespace

std::string class_name(std::uint32_t number) {
  const auto letter = [&](std::uint32_t place) { return static_cast<char>('A' + number / place % 26); };
  return {letter(26 * 26), letter(26), letter(1)};
}

void generate(const OpraLoad& load, const std::function<void(Timestamp, std::string_view)>& on_frame) {
  Dice dice;
  const std::vector<std::vector<LoadSeries>> series = list_series(load.series, dice);
  std::vector<encode::OpraLine> lines;
  for (int number = 1; number <= encode::OpraLine::count; ++number) lines.emplace_back(number);

  const Timestamp start = load_start();
  std::string frame;
  for (std::uint64_t sent = 0; sent < load.messages;) {
    const bool hot = dice.below(100) < load.hot_pct;
    const std::size_t index =
        hot ? 0 : dice.below(std::min<std::size_t>(lines.size(), load.series / series_per_class));
    encode::OpraLine& line = lines[index];
    for (std::uint32_t left = 1 + dice.below(15); left > 0 && sent < load.messages; --left, ++sent) {
      const LoadSeries& each = series[index][hot ? 0 : dice.below(series[index].size())];
      dice.one_in(2000) ? add_trade(line, each, hot ? 80 : 20, dice) : add_quote(line, each, dice);
    }
    const Timestamp time = start + std::chrono::microseconds(sent);
    const std::string_view block = line.seal(time);
    for (const encode::Stream stream : {encode::Stream::a, encode::Stream::b}) {
      if (stream == encode::Stream::b && !load.with_b_stream) break;
      encode::make_udp_frame(frame, encode::OpraLine::publisher, line.group(stream), block);
      on_frame(time + std::chrono::microseconds(20), frame);
    }
  }
}

}  // namespace tapewatch::bench
