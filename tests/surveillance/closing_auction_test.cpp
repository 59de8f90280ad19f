#include "tests/surveillance/scripted_day.hpp"

namespace tapewatch::scripted {
namespace {

/// BD1's auctions in the vertical spread, whose cNBBO is 1.15 / 1.25. Prices are a buyer's.
class AuctionDay : public ScriptedDay {
 public:
  explicit AuctionDay(Side side) : side_(side) {
    settings.groups = {{"BD1", "G"}, {"BD7", "G"}};
    quote(at(0s), call_50(), cboe, 315_cents, 320_cents);
    quote(at(0s), call_55(), cboe, 195_cents, 200_cents);
  }

  Auction auction(Duration time_left, Mechanism mechanism = Mechanism::complex) const {
    const Timestamp start = before_close(time_left);
    const std::string id = "A" + std::to_string(time_left.count());
    return {.auction_id = id,
            .mechanism = mechanism,
            .instrument = vertical(),
            .underlying = "XYZ",
            .initiator = ticket_for({"1", "BD1", Origin::firm, vertical(), side_, 20}, start),
            .member = "BD1",
            .side = side_,
            .start_price = 120_cents,
            .size = 20,
            .ladder_id = id,
            .start = start,
            .timer = 200ms,
            .series_close = before_close(0s),
            .national = {115_cents, 125_cents},
            .end = std::min(start + 200ms, before_close(0s)),
            .end_reason = time_left < 200ms ? EndReason::close : EndReason::timer};
  }

  /// An empty member is anonymous.
  TicketRef supply(Auction& auction, const std::string& member, Quantity size, Price price = 120_cents,
                   Basis basis = Basis::modelled) const {
    TicketRef ticket = member.empty() ? nullptr : ticket_for({"8", member}, auction.start);
    auction.allocations.push_back({ticket, "", mirrored(side_, price), size, basis});
    auction.filled += size;
    return ticket;
  }

  void end(const Auction& auction) { outcome(auction.end + 100ms, auction); }

 private:
  Side side_;
};

}  // namespace

TEST_CASE("a truncated cross is under half its time, and at least half in-house") {
  const auto [time_left, member, own, alerts] = GENERATE(table<Duration, std::string, Quantity, std::size_t>({
      {100ms - 1ns, "BD1", 10, 1},
      {100ms, "BD1", 20, 0},
      {40ms, "BD1", 9, 0},
      {40ms, "BD7", 10, 1},
      {5ms, "BD3", 20, 0},
      {5ms, "", 20, 0},
      {500ms, "BD1", 20, 0},
  }));
  AuctionDay day(GENERATE(Side::buy, Side::sell));
  Auction auction = day.auction(time_left);
  day.supply(auction, member, own);
  if (own < 20) day.supply(auction, "BD2", 20 - own);
  day.end(auction);
  day.finish();
  CHECK(day.alert_lines() == Lines(alerts, "close_truncated_cross BD1 high"));
}

TEST_CASE("an auction that a halt cut short, or that did not trade, is no truncated cross") {
  AuctionDay day(Side::buy);
  Auction halted = day.auction(500ms);
  halted.end = halted.start + 5ms;
  halted.end_reason = EndReason::halt;
  day.supply(halted, "BD1", 20);
  day.end(halted);
  day.end(day.auction(5ms));
  day.finish();
  CHECK(day.alerts.empty());
}

TEST_CASE("a paired contra order is the initiator's own, whoever it is for") {
  AuctionDay day(Side::buy);
  Auction auction = day.auction(40ms, Mechanism::cprime);
  auction.paired_contra = day.supply(auction, "BD9", 20);
  day.end(auction);
  day.finish();
  const Alert& alert = day.only_alert();
  CHECK(alert.summary ==
        "BD1's cPRIME auction to buy 20 of B 1 XYZ260116C00050000 / S 1 XYZ260116C00055000 at 1.20 was cut "
        "by the "
        "close to 40 ms of its 200 ms, and its paired contra order supplied 20 of the 20 traded.");
  // 30, with 10 for a size of two digits and 24 for $2,400.
  CHECK(alert.score == 64);
  CHECK(with_role(alert, "order").size() == 2);
  CHECK(with_role(alert, "quote").size() == 2);
  REQUIRE(day.profiles.size() == 1);
  CHECK(day.profiles[0].truncated_cross_alert_id == alert.alert_id);
  CHECK(day.profiles[0].contras.at(0).group == "G");
}

TEST_CASE("the record's allocation outranks the model's, unless it names nobody") {
  const auto [recorded, alerts] =
      GENERATE(table<std::string, std::size_t>({{"BD2", 0}, {"BD7", 1}, {"", 1}}));
  AuctionDay day(Side::buy);
  Auction auction = day.auction(40ms);
  day.supply(auction, "BD1", 20);
  day.supply(auction, recorded, 20, 120_cents, Basis::observed);
  auction.filled = 20;
  day.end(auction);
  day.finish();
  CHECK(day.alerts.size() == alerts);
}

TEST_CASE("an in-house response that the reports show unfilled supplied nothing") {
  const auto [source, alerts] =
      GENERATE(table<std::string_view, std::size_t>({{"printed", 1}, {"reported", 0}}));
  AuctionDay day(GENERATE(Side::buy, Side::sell));
  Auction auction = day.auction(40ms);
  day.supply(auction, "BD1", 20);
  auction.allocations.push_back({nullptr, source, auction.allocations.front().price, 20, Basis::observed});
  day.end(auction);
  day.finish();
  CHECK(day.alert_lines() == Lines(alerts, "close_truncated_cross BD1 high"));
}

TEST_CASE("with the members unknown, an auction too short to answer that traded is a weak lead") {
  const auto [time_left, attributed_to, alerts] = GENERATE(table<Duration, std::string, Lines>({
      {10ms - 1ns, "", {"close_truncated_cross - low"}},
      {10ms - 1ns, "BD1", {"close_truncated_cross BD1 low"}},
      {10ms, "", {}},
  }));
  AuctionDay day(GENERATE(Side::buy, Side::sell));
  Auction auction = day.auction(time_left);
  auction.initiator = nullptr;
  auction.member = attributed_to;
  day.supply(auction, "", 20, 120_cents, Basis::observed);
  day.end(auction);
  day.finish();
  CHECK(day.alert_lines() == alerts);
  CHECK(day.profiles.size() == (attributed_to.empty() ? 0 : 1));
}

TEST_CASE("a gap between an auction's start and its end puts its alert and its profile in doubt") {
  const auto [until, feed, channel, doubt] = GENERATE(table<Duration, Feed, ChannelId, std::string>({
      {39ms, Feed::opra, series_line, "a gap in OPRA falls inside its window"},
      {40ms, Feed::opra, series_line, ""},
      {39ms, Feed::opra, other_line, ""},
      {39ms, Feed::fix, 7, "a gap in FIX falls inside its window"},
  }));
  AuctionDay day(Side::buy);
  day.gap(before_close(1s), before_close(until), feed, channel);
  Auction auction = day.auction(40ms);
  day.supply(auction, "BD1", 20);
  day.end(auction);
  day.finish();
  CHECK(day.only_alert().confidence == (doubt.empty() ? Confidence::high : Confidence::low));
  CHECK(day.profiles.at(0).doubt == doubt);
}

TEST_CASE("a cancel of an auction's print is found in the reversed strategy too") {
  AuctionDay day(Side::buy);
  Auction auction = day.auction(40ms);
  day.supply(auction, "BD1", 20);
  day.end(auction);
  Trade print{parse_instrument("S 1 XYZ260116C00050000 / B 1 XYZ260116C00055000"), home, -120_cents, 20};
  day.outcome(before_close(-100ms), Print{auction.end, print, "XYZ", {}, {}, auction.auction_id});
  print.action = TradeAction::cancel;
  day.event(before_close(-10min), print, Feed::ctom, 6);
  day.finish();
  CHECK(day.only_alert().score == 32);
  CHECK(with_role(day.only_alert(), "execution").at(0).price == 120_cents);
}

TEST_CASE("an auction is closing if it starts within the window of its own series' close") {
  const auto [time_left, later_close, closing] = GENERATE(
      table<Duration, Duration, bool>({{2000ms, 0s, true}, {2000ms + 1ns, 0s, false}, {1s, 15min, false}}));
  AuctionDay day(Side::buy);
  Auction auction = day.auction(time_left);
  auction.series_close += later_close;
  day.end(auction);
  day.finish();
  REQUIRE(day.profiles.size() == 1);
  CHECK(day.profiles[0].closing == closing);
}

TEST_CASE("one order's cLEP steps are one auction") {
  const auto [others, alerts] = GENERATE(table<Quantity, std::size_t>({{10, 1}, {11, 0}}));
  AuctionDay day(GENERATE(Side::buy, Side::sell));
  const Auction first = day.auction(440ms, Mechanism::clep);
  for (const Duration time_left : {440ms, 240ms, 40ms}) {
    Auction step = day.auction(time_left, Mechanism::clep);
    step.ladder_id = first.auction_id;
    if (time_left == 440ms) day.supply(step, "BD2", others);
    if (time_left == 40ms) day.supply(step, "BD7", 10);
    day.end(step);
  }
  day.finish();
  CHECK(day.alerts.size() == alerts);
  REQUIRE(day.profiles.size() == 1);
  CHECK(day.profiles[0].auction_id == first.auction_id);
  CHECK(day.profiles[0].filled == 10 + others);
  CHECK(day.profiles[0].contras.size() == 2);
}

TEST_CASE("marking is a closing auction's last price, far enough outside the market on either side") {
  const auto [time_left, price, alerts] = GENERATE(table<Duration, Price, std::size_t>({
      {1s, 135_cents, 1},
      {1s, 134_cents, 0},
      {1s, 120_cents, 0},
      {1s, 106_cents, 0},
      {1s, 105_cents, 1},
      {2000ms, 135_cents, 1},
      {2000ms + 1ns, 135_cents, 0},
  }));
  AuctionDay day(GENERATE(Side::buy, Side::sell));
  Auction auction = day.auction(time_left);
  day.supply(auction, "BD2", 20, price);
  auction.start_price = auction.allocations.front().price;
  day.end(auction);
  day.finish();
  CHECK(day.alert_lines() == Lines(alerts, "close_marking BD1 high"));
}

TEST_CASE("a later execution takes a mark away if it is back near the market") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [after_end, instrument, price, alerts] =
      GENERATE(table<Duration, Instrument, Price, std::size_t>({
          {1ms, vertical(), 120_cents, 0},
          {1ms, call_50(), 120_cents, 1},
          {-1ms, vertical(), 120_cents, 1},
          {50ms, vertical(), 135_cents, 1},
          {51ms, vertical(), 135_cents, 1},
          {51ms, vertical(), 134_cents, 0},
          {850ms, vertical(), 120_cents, 0},
          {851ms, vertical(), 120_cents, 1},
      }));
  AuctionDay day(side);
  Auction auction = day.auction(1s);
  day.supply(auction, "BD2", 20, 135_cents);
  day.end(auction);
  day.outcome(auction.end + 100ms,
              Print{auction.end + after_end, {instrument, home, mirrored(side, price), 1, 'a'}});
  day.finish();
  CHECK(day.alerts.size() == alerts);
}

TEST_CASE("a series' last price can be set on any venue, but not by a late print") {
  const auto [type, alerts] = GENERATE(table<char, std::size_t>({{'a', 0}, {'B', 1}}));
  AuctionDay day(Side::sell);
  Auction auction = day.auction(1s, Mechanism::prime);
  auction.instrument = call_50();
  day.supply(auction, "BD2", 20, 135_cents);
  day.end(auction);
  day.event(before_close(100ms), Trade{call_50(), box, 120_cents, 1, type});
  day.finish();
  REQUIRE(day.alerts.size() == alerts);
  for (const Alert& alert : day.alerts) {
    CHECK(alert.summary ==
          "BD1's PRIME auction to sell 20 of XYZ260116C00050000, begun 1000 ms before the close, traded 20 "
          "at 1.05, "
          "0.10 below the NBB of 1.15, and so set the day's last price.");
  }
}

}  // namespace tapewatch::scripted
