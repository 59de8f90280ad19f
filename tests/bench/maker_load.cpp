#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "model/error.hpp"
#include "samples/simulator/wire/frames.hpp"
#include "samples/simulator/wire/mei_packets.hpp"
#include "tests/bench/loads.hpp"

namespace tapewatch::bench {
namespace {

using encode::Party;
using FrameSink = std::function<void(Timestamp, std::string_view)>;

constexpr std::uint32_t quoted_per_class = 100;
/// A series' value stays within this many cents of where it began. Each maker stands further off than
/// that, so that a stale quote is never crossed.
constexpr int most_drift_cents = 3;

struct QuotedSeries {
  int first_cents = 0;
  int drift_cents = 0;
};

class MakerLine {
 public:
  MakerLine(std::uint32_t number, const FrameSink& on_frame)
      : member_(fmt::format("M{}", number + 1)),
        tcp_({{198, 51, 100, 1}, static_cast<std::uint16_t>(40'000 + number)}, {{192, 0, 2, 3}, 9002}),
        on_frame_(on_frame) {}

  const std::string& member() const { return member_; }

  void open(Timestamp time) {
    for (const Party sender : {Party::member, Party::exchange}) on_frame_(time, tcp_.syn(sender));
    send(Party::member, encode::mei_login(member_), time);
  }

  void send(Party sender, std::string_view bytes, Timestamp time) {
    constexpr std::size_t most = encode::TcpConnection::max_payload;
    for (std::size_t start = 0; start < bytes.size(); start += most)
      on_frame_(time, tcp_.data(sender, bytes.substr(start, most)));
  }

 private:
  std::string member_;
  encode::TcpConnection tcp_;
  const FrameSink& on_frame_;
};

std::string definitions_of(std::uint32_t count, Timestamp time) {
  encode::MeiNotifier notifier;
  std::string packets;
  for (std::uint32_t n = 0; n < count; ++n) {
    const std::string root = class_name(n / quoted_per_class);
    const std::uint32_t within = n % quoted_per_class;
    const OptionSymbol symbol(root, make_date(2023, 4, 21) + std::chrono::weeks(within / 20),
                              within % 2 == 0 ? Right::call : Right::put,
                              5000_cents + 250_cents * (within / 2 % 10));
    packets +=
        notifier.definition(encode::miax_message(SeriesDefinition{symbol, ProductId{n + 1}, root}), time);
  }
  return packets;
}

Level quoted_level(const QuotedSeries& series, Side side, Dice& dice) {
  const Price value = Price::from_cents(series.first_cents + series.drift_cents);
  return {advance(side, value, -Price::from_cents(most_drift_cents + 1 + dice.below(3))),
          1 + dice.below(100)};
}

}  // namespace

void generate(const MakerLoad& load, const FrameSink& on_frame) {
  if (load.makers < 1 || load.makers > 999 || load.series < 1 || load.sides_per_message < 1 ||
      load.sides_per_message > 255)
    throw Error("it takes 1 to 999 makers, some series, and 1 to 255 sides a message");
  Dice dice;
  std::vector<QuotedSeries> series(load.series);
  for (QuotedSeries& each : series) each.first_cents = static_cast<int>(20 + dice.below(3000));

  const Timestamp login = load_start() - std::chrono::seconds(1);
  std::vector<MakerLine> lines;
  for (std::uint32_t number = 0; number < load.makers; ++number)
    lines.emplace_back(number, on_frame).open(login);
  lines.front().send(Party::exchange, definitions_of(load.series, login), login);

  std::vector<MakerQuote> quotes;
  std::uint32_t client_id = 0;
  for (std::uint64_t sent = 0; sent < load.sides;) {
    MakerLine& line = lines[dice.below(lines.size())];
    const std::uint64_t end = std::min(sent + load.sides_per_message, load.sides);
    quotes.clear();
    for (std::uint32_t n = dice.below(load.series); sent < end; n = (n + 1) % load.series) {
      QuotedSeries& each = series[n];
      const int tick = static_cast<int>(dice.below(3)) - 1;
      each.drift_cents = std::clamp(each.drift_cents + tick, -most_drift_cents, most_drift_cents);
      MakerQuote& quote = quotes.emplace_back(MakerQuote{line.member(), ProductId{n + 1}});
      for (const Side side : both_sides) {
        if (sent == end) break;
        quote.sides[side] = quoted_level(each, side, dice);
        ++sent;
      }
    }
    const Timestamp time = load_start() + std::chrono::microseconds(sent);
    line.send(Party::member, encode::mei_quotes(quotes, ++client_id, time), time);
  }
}

}  // namespace tapewatch::bench
