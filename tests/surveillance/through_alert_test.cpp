#include "tests/surveillance/through_day.hpp"

namespace tapewatch::scripted {

TEST_CASE("anonymous prints within the grouping time share an alert, and each keeps its row") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [second, venue, type, alerts] = GENERATE(table<Duration, Venue, char, std::size_t>({
      {10ms, phlx, 'S', 1},
      {10ms + 1ns, phlx, 'S', 2},
      {0ms, box, 'S', 2},
      {0ms, phlx, 'I', 2},
  }));
  ThroughDay day(side);
  day.print(0ms, phlx, 120_cents);
  day.print(second, venue, 121_cents, 10, type);
  day.finish();
  REQUIRE(day.alerts.size() == alerts);
  REQUIRE(day.throughs.size() == 2);
  CHECK(day.throughs.front().alert_id == day.alerts.front().alert_id);
  CHECK(day.throughs.back().alert_id == day.alerts.back().alert_id);
}

TEST_CASE("a long grouping time does not outlast the quotes that the first print is judged by") {
  Settings settings;
  settings.iso.group_ms = 10s;
  ThroughDay day(Side::buy, settings);
  day.print(0ms, phlx, 120_cents);
  day.offer(30ms, cboe, 125_cents);
  day.offer(400ms, cboe, 118_cents);
  day.offer(10s, cboe, 118_cents);
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 faded"});
}

TEST_CASE("an ISO order has one alert, and one row for each away quote, whatever its fills and feeds") {
  const Side side = GENERATE(Side::buy, Side::sell);
  ThroughDay day(side);
  day.offer(-5s, box, 119_cents);
  const TicketRef order = ticket_for(day.iso_order(121_cents), at(-1ms));
  day.event(at(-1ms), order->order, Feed::fix, 7);
  const Trade trade = day.trade_of(home, 120_cents, 10, 'S');
  const std::vector sightings{day.event(at(0ms), trade, Feed::tom, 5), day.event(at(1ms), trade)};

  Fill printed = day.fill_of(order, 0ms, 120_cents, 10);
  printed.basis = Basis::observed;
  printed.sightings = sightings;
  day.outcome(at(99ms), day.fill_of(order, -1ms, 121_cents, 5));
  day.outcome(at(100ms), printed);
  day.outcome(at(100ms), Print{at(0ms), trade, "XYZ", sightings, {order}});
  day.finish();

  CHECK(day.rows() == Lines{"BOX 1.19 0 unswept", "CBOE 1.18 0 unswept"});
  CHECK(day.throughs.front().price == mirrored(side, 121_cents));
  CHECK(day.throughs.front().size == 15);
  CHECK(day.alert_lines() == Lines{"iso_trade_through BD1 high"});
  CHECK(day.only_alert().basis == Basis::observed);
  CHECK(with_role(day.only_alert(), "execution").size() == 3);
  CHECK(
      day.only_alert().summary ==
      (side == Side::buy
           ? "BD1's order 1, an ISO, bought 15 XYZ260116C00050000 at up to 1.21 on EMERALD through CBOE's "
             "offer of 50 at 1.18 (4.999 s old), which was still there just after with none of it swept, and "
             "through 1 other offer."
           : "BD1's order 1, an ISO, sold 15 XYZ260116C00050000 at down to 1.19 on EMERALD through CBOE's "
             "bid of 50 at 1.22 (4.999 s old), which was still there just after with none of it swept, and "
             "through 1 other bid."));
}

TEST_CASE("the dollars fill the traded size from the unswept quotes, best first, each at its own price") {
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  day.offer(-5s, box, 115_cents, 4);
  day.offer(-5s, Venue::miax, 119_cents, 500);
  day.print(0ms, phlx, 120_cents, 100);
  day.print(1ms, cboe, 118_cents, 20);
  day.print(1ms, box, 115_cents, 1);
  day.finish();
  // BOX's 3 left at 0.05, CBOE's 30 left at 0.02, and 67 of MIAX's at 0.01.
  CHECK(day.alerts.front().dollars == 15 + 60 + 67);
  CHECK(day.alerts.front().contracts == 100);
}

TEST_CASE("a day ISO that comes to rest through a quote is judged at its limit") {
  const auto [limit, rejected, alerts] = GENERATE(table<Price, bool, Lines>(
      {{119_cents, false, {"iso_trade_through BD1 high"}}, {118_cents, false, {}}, {119_cents, true, {}}}));
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  Order order = day.iso_order(limit);
  order.tif = TimeInForce::day;
  day.event(at(0ms), order, Feed::fix, 7);
  day.outcome(at(0ms),
              OrderEvent{at(0ms), ticket_for(order, at(0ms)), OrderEventKind::posted, order.price, 50});
  day.event(at(1ms), Report{"1", "BD1", rejected ? ReportState::rejected : ReportState::accepted}, Feed::fix,
            7);
  day.finish();
  CHECK(day.alert_lines() == alerts);
}

TEST_CASE("an ISO answers for the market only at its entry") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [filled, alerts] = GENERATE(table<Duration, Lines>({
      {100ms, {"iso_trade_through BD1 high"}},
      {100ms + 1ns, {}},
  }));
  ThroughDay day(side);
  Order order = day.iso_order(120_cents);
  order.tif = GENERATE(TimeInForce::day, TimeInForce::ioc);
  day.outcome(at(filled), day.fill_of(ticket_for(order, at(0ms)), filled, 120_cents, 10));
  day.finish();
  CHECK(day.alert_lines() == alerts);
}

TEST_CASE("an ISO PRIME is judged at its start price and its receipt, whatever it fills at") {
  const Side side = GENERATE(Side::buy, Side::sell);
  ThroughDay day(side);
  const TicketRef agency =
      ticket_for(day.iso_order(120_cents), at(0ms), TicketRole::agency, CrossMechanism::prime);
  day.offer(50ms, box, 117_cents);
  day.outcome(at(100ms), day.fill_of(agency, 0ms, 117_cents, 10));
  const Trade trade = day.trade_of(home, 118_cents, 40, 'b');
  const Sighting printed = day.event(at(100ms), trade);
  day.outcome(at(200ms), day.fill_of(agency, 100ms, 118_cents, 40));
  day.outcome(at(200ms), Print{at(100ms), trade, "XYZ", {printed}, {agency}, "A1"});
  day.finish();

  REQUIRE(day.rows() == Lines{"CBOE 1.18 0 unswept"});
  CHECK(day.throughs.front().time == at(0ms));
  CHECK(day.throughs.front().price == mirrored(side, 120_cents));
  CHECK(day.throughs.front().size == 50);
  CHECK(day.alert_lines() == Lines{"iso_trade_through BD1 high"});
}

TEST_CASE("an ISO auction's print belongs to the ISO PRIME that ended with it, linked or not") {
  const auto [printed_at, alerts] = GENERATE(table<Duration, Lines>({
      {50ms, {"iso_trade_through BD1 high"}},
      {150ms, {"iso_trade_through BD1 high"}},
      {150ms + 1ns, {"iso_trade_through BD1 low", "iso_trade_through - high"}},
  }));
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  const TicketRef agency =
      ticket_for(day.iso_order(120_cents), at(0ms), TicketRole::agency, CrossMechanism::prime);
  const Trade trade = day.trade_of(home, 119_cents, 20, 'b');
  const Sighting printed = day.event(at(printed_at), trade);
  day.outcome(at(200ms), Print{at(printed_at), trade, "XYZ", {printed}});
  day.outcome(at(200ms), day.fill_of(agency, 100ms, 120_cents, 50));
  day.finish();
  REQUIRE(day.alert_lines() == alerts);
  CHECK(day.throughs.front().size == 50);
  CHECK(with_role(day.alerts.front(), "execution").size() == (alerts.size() == 1 ? 2 : 1));
}

TEST_CASE("the cancel of one print reaches the several fills that it covered") {
  ThroughDay day(Side::buy);
  const TicketRef order = ticket_for(day.iso_order(120_cents), at(0ms));
  const Trade trade = day.trade_of(home, 120_cents, 10, 'S');
  const Sighting printed = day.event(at(1ms), trade);
  for (const Quantity size : {6, 4}) day.outcome(at(100ms), day.fill_of(order, 0ms, 120_cents, size));
  day.outcome(at(101ms), Print{at(1ms), trade, "XYZ", {printed}, {order}});
  day.print(3h, home, 120_cents, 10, 'A');
  day.finish();
  CHECK_THAT(day.only_alert().summary, test::contains("; the trade was later cancelled."));
}

TEST_CASE("a home print names the order on the side that traded through, unless that order is no ISO") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [type, same_side, alert] = GENERATE(table<char, bool, std::string>({
      {'I', true, "trade_through BD1 high"},
      {'I', false, "trade_through - high"},
      {'S', true, "iso_trade_through - high"},
  }));
  ThroughDay day(side);
  Order order = day.iso_order(120_cents);
  order.flags = {};
  order.side = same_side ? side : opposite(side);
  const Trade trade = day.trade_of(home, 120_cents, 10, type);
  const Sighting printed = day.event(at(0ms), trade);
  day.outcome(at(100ms), Print{at(0ms), trade, "XYZ", {printed}, {ticket_for(order, at(-1ms))}});
  day.finish();
  CHECK(day.alert_lines() == Lines{alert});
}

TEST_CASE("a home print is judged by the quotes that it found, not by those read after it") {
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  const Trade trade = day.trade_of(home, 120_cents, 10, 'S');
  const Sighting printed = day.event(at(0ms), trade);
  day.print(0ms, cboe, 118_cents, 50);
  day.offer(0ms, cboe, 125_cents);
  day.outcome(at(100ms), Print{at(0ms), trade, "XYZ", {printed}});
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 50 swept"});
}

TEST_CASE("a sweep of the home venue counts once, though two feeds carry it") {
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  day.offer(-5s, home, 117_cents);
  day.print(0ms, phlx, 118_cents);
  const Trade sweep = day.trade_of(home, 117_cents, 25, 'S');
  const std::vector sightings{day.event(at(50ms), sweep, Feed::tom, 5), day.event(at(50ms), sweep)};
  day.outcome(at(150ms), Print{at(50ms), sweep, "XYZ", sightings});
  day.finish();
  CHECK(day.rows() == Lines{"EMERALD 1.17 25 unswept"});
}

TEST_CASE("an order that trades through again later keeps its one alert") {
  ThroughDay day(Side::buy);
  Order resting = day.iso_order(120_cents);
  resting.flags = {};
  const TicketRef order = ticket_for(resting, at(-1ms));
  const Trade trade = day.trade_of(home, 120_cents, 10, 'I');
  for (const Duration time : {0s, 60s}) {
    const Sighting printed = day.event(at(time), trade);
    day.outcome(at(time + 100ms), Print{at(time), trade, "XYZ", {printed}, {order}});
  }
  day.finish();
  CHECK(day.throughs.size() == 2);
  CHECK(with_role(day.only_alert(), "execution").size() == 2);
  CHECK(day.only_alert().summary ==
        "EMERALD printed 10 XYZ260116C00050000 at 1.20 for BD1's order 1 with no ISO mark, through CBOE's "
        "offer "
        "of 50 at 1.18 (5.000 s old), which was still there just after; it happened 1 more time.");
}

TEST_CASE("a trade-through's evidence holds its window, its sweeps and each venue's quotes") {
  ThroughDay day(Side::buy);
  day.offer(-3s, box, 125_cents);
  day.offer(-2s, box, 124_cents);
  day.print(0ms, phlx, 120_cents);
  day.print(2ms, cboe, 118_cents, 20);
  day.offer(3ms, cboe, 118_cents, 30);
  day.offer(1001ms, cboe, 125_cents);
  day.finish();

  Lines shown;
  for (const Evidence& row : day.only_alert().evidence) {
    const auto* source = std::get_if<Source>(&row.source);
    shown.push_back(format_milliseconds(row.time - at(0ms)) + " #" +
                    std::to_string(source ? source->record : 0) + " " + row.role + ": " + row.detail);
  }
  CHECK(shown == Lines{
                     "-1000 ms #0 window_start: the look-back of 1000 ms begins",
                     "1000 ms #0 window_end: the sweep window of 1000 ms ends",
                     "0 ms #4 execution: PHLX traded 10 at 1.20, as shown by OPRA",
                     "0 ms #1 passed: CBOE's offer of 50 at 1.18 (5.000 s old)",
                     "2 ms #5 sweep: CBOE printed an ISO trade of 20 at 1.18",
                     "-5000 ms #1 quote: CBOE in XYZ260116C00050000: bid 1.10 x 50, offer 1.18 x 50",
                     "3 ms #6 quote: CBOE in XYZ260116C00050000: bid 1.10 x 30, offer 1.18 x 30",
                     "-2000 ms #3 quote: BOX in XYZ260116C00050000: bid 1.10 x 50, offer 1.24 x 50",
                 });
  CHECK(day.only_alert().evidence.back().quote == Bbo{Level{110_cents, 50}, Level{124_cents, 50}});
}

TEST_CASE("in a busy series the evidence keeps the quotes nearest the print, and says where it skips") {
  ThroughDay day(Side::buy);
  for (Duration time = -1000ms; time <= 1000ms; time += 1ms) {
    day.offer(time, cboe, 118_cents);
    day.offer(time, box, 125_cents);
    if (time == 0ms) day.print(0ms, phlx, 120_cents);
  }
  day.finish();

  const std::vector<Evidence> quotes = with_role(day.only_alert(), "quote");
  REQUIRE(quotes.size() == 12 + 12 + 1 + 1);
  CHECK(quotes[0].time == at(-11ms));
  CHECK(quotes[23].time == at(12ms));
  CHECK(quotes[24].time == at(1000ms));
  CHECK(quotes[25].venue == box);
  CHECK(quotes[25].time == at(0ms));
  CHECK(with_role(day.only_alert(), "omitted").size() == 3);
}

}  // namespace tapewatch::scripted
