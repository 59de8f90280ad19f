#include "tests/surveillance/through_day.hpp"

namespace tapewatch::scripted {
namespace {

Settings with_complete_routes(bool complete = true) {
  Settings settings;
  settings.input.complete_routes = complete;
  settings.groups = {{"BD1", "G"}, {"ROUTER", "G"}};
  return settings;
}

}  // namespace

TEST_CASE(
    "a quote was routed to if the member's own ISOs asked for all of it, at its price or beyond, in time") {
  const auto [time, venue, limit, size, member, disposition] =
      GENERATE(table<Duration, Venue, Price, Quantity, std::string, std::string>({
          {-50ms, cboe, 118_cents, 50, "BD1", "routed"},
          {-51ms, cboe, 118_cents, 50, "BD1", "unswept"},
          {-1ms, cboe, 120_cents, 60, "BD1", "routed"},
          {-1ms, cboe, 117_cents, 50, "BD1", "unswept"},
          {-1ms, cboe, 118_cents, 49, "BD1", "unswept"},
          {-1ms, box, 118_cents, 50, "BD1", "unswept"},
          {-1ms, Venue::unknown, 118_cents, 50, "BD1", "routed"},
          {-1ms, cboe, 118_cents, 50, "BD2", "unswept"},
          {-1ms, cboe, 118_cents, 50, "ROUTER", "routed"},
      }));
  ThroughDay day(GENERATE(Side::buy, Side::sell), with_complete_routes(GENERATE(true, false)));
  day.route(time, venue, limit, size, member);
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 " + disposition});
}

TEST_CASE("where all the routes are known, another's sweep or a fade excuses no member") {
  const bool complete = GENERATE(true, false);
  const auto [swept, excuse] = GENERATE(table<Quantity, std::string>({{50, "50 swept"}, {0, "0 faded"}}));
  ThroughDay day(GENERATE(Side::buy, Side::sell), with_complete_routes(complete));
  const TicketRef order = day.send_iso();
  if (swept > 0) day.print(1ms, cboe, 118_cents, swept);
  day.offer(2ms, cboe, 125_cents);
  day.fill(order);
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 " + (complete ? std::to_string(swept) + " unswept" : excuse)});
  if (complete) CHECK(day.only_alert().dollars == 20);
}

TEST_CASE(
    "a broker's routes are judged at their limits with no home order, and their prints are not judged "
    "again") {
  ThroughDay day(Side::buy, with_complete_routes());
  day.route(0ms, box, 119_cents, 5);
  day.route(0ms, phlx, 120_cents, 7);
  day.print(1ms, box, 119_cents, 5);
  day.print(1ms, phlx, 120_cents, 7);
  day.print(20ms, phlx, 120_cents, 7);
  day.finish();
  REQUIRE(day.alert_lines() == Lines{"iso_trade_through BD1 high", "iso_trade_through - high"});
  CHECK(day.alerts.front().venue == box);
  CHECK(day.alerts.front().summary ==
        "The sweep of ISOs that includes BD1's order RBOX1.195 was sent to buy 12 XYZ260116C00050000 at up "
        "to 1.20 on BOX and PHLX "
        "through CBOE's offer of 50 at 1.18 (5.000 s old), and routed ISOs for none of it.");
}

TEST_CASE("a sweep has one alert, under its home order's id") {
  const bool home_order_fills = GENERATE(true, false);
  ThroughDay day(GENERATE(Side::buy, Side::sell), with_complete_routes());
  day.route(-1ms, box, 119_cents, 5);
  const TicketRef order = day.send_iso();
  if (home_order_fills) day.fill(order);
  day.finish();
  CHECK(day.only_alert().order_id == "1");
  CHECK(day.only_alert().venue == home);
  CHECK(day.throughs.size() == (home_order_fills ? 2 : 1));
  for (const TradeThrough& row : day.throughs) CHECK(row.alert_id == day.only_alert().alert_id);
}

TEST_CASE("an order to the home venue answers for its quote in the member's routes") {
  ThroughDay day(GENERATE(Side::buy, Side::sell), with_complete_routes(), ThroughDay::Opening::empty);
  day.offer(-5s, home, 120_cents, 10);
  day.route(0ms, box, 121_cents, 5);
  day.send_iso();
  day.finish();
  CHECK(day.rows() == Lines{"EMERALD 1.20 0 routed"});
}

TEST_CASE("a replace counts for the size that it adds to a route, or for all of it at a further price") {
  const auto [limit, size, new_limit, new_size, disposition] =
      GENERATE(table<Price, Quantity, Price, Quantity, std::string>({
          {115_cents, 50, 118_cents, 50, "routed"},
          {115_cents, 50, 117_cents, 50, "unswept"},
          {118_cents, 20, 118_cents, 50, "routed"},
          {118_cents, 30, 118_cents, 49, "unswept"},
      }));
  const Side side = GENERATE(Side::buy, Side::sell);
  ThroughDay day(side, with_complete_routes());
  const std::string id = day.route(-2ms, cboe, limit, size, "BD1", TimeInForce::day);
  day.event(at(-1ms), Replace{id, "BD1", "R2", mirrored(side, new_limit), new_size}, Feed::fix, 7);
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 " + disposition});
}

TEST_CASE("a route that was rejected is not judged, and leaves a doubt where it would have excused") {
  ThroughDay day(Side::buy, with_complete_routes());
  const std::string sweep = day.route(-2ms, cboe, 118_cents, 50);
  const std::string through = day.route(-2ms, box, 119_cents, 5);
  day.event(at(-1ms), Report{.id = sweep, .member = "BD1", .state = ReportState::rejected, .routed_to = cboe},
            Feed::fix, 7);
  day.event(at(-1ms), Report{through, "BD1", ReportState::rejected}, Feed::fix, 7);
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 unswept"});
  CHECK(day.alert_lines() == Lines{"iso_trade_through BD1 low"});
}

TEST_CASE("a route that is recorded twice asks for its size once") {
  ThroughDay day(Side::buy, with_complete_routes());
  day.route(-2ms, cboe, 118_cents, 25);
  day.route(-1ms, cboe, 118_cents, 25);
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 unswept"});
}

TEST_CASE("a route to an unknown venue answers for one quote") {
  const bool has_second = GENERATE(false, true);
  ThroughDay day(Side::buy, with_complete_routes());
  day.offer(-5s, box, 119_cents, 20);
  day.route(-1ms, Venue::unknown, 120_cents, 50);
  if (has_second) day.route(-1ms, Venue::unknown, 120_cents, 20);
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.alert_lines() == (has_second ? Lines{} : Lines{"iso_trade_through BD1 low"}));
}

TEST_CASE("against the NBBO, routes count once one is aimed at the named venue or at the best price") {
  const auto [venue, limit, disposition] = GENERATE(table<Venue, Price, std::string>(
      {{cboe, 120_cents, "routed"}, {box, 118_cents, "routed"}, {box, 120_cents, "unswept"}}));
  ThroughDay day(GENERATE(Side::buy, Side::sell), with_complete_routes(), ThroughDay::Opening::empty);
  day.best_offer(-5s, cboe, 118_cents);
  day.route(-1ms, venue, limit, 50);
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.rows().back() == "CBOE 1.18 0 " + disposition);
}

TEST_CASE("a route that was reported unfilled takes no other firm's print for its own") {
  const bool is_unfilled = GENERATE(false, true);
  ThroughDay day(Side::buy);
  const std::string id = day.route(0ms, phlx, 120_cents, 10);
  if (is_unfilled) day.event(at(1ms), Report{id, "BD1", ReportState::cancelled}, Feed::fix, 7);
  day.print(2ms, phlx, 120_cents);
  day.finish();
  CHECK(day.alerts.size() == (is_unfilled ? 2 : 1));
}

TEST_CASE("a member's route crosses the market against it only while it is open") {
  const auto [ending, disposition] = GENERATE(table<std::optional<EventBody>, std::string>({
      {std::nullopt, "unswept"},
      {Cancel{"R", "BD1", phlx}, "unswept"},
      {Report{"R", "BD1", ReportState::fill, 119_cents, 10}, "unswept"},
      {Cancel{"R", "BD1"}, "crossed"},
      {Report{"R", "BD1", ReportState::rejected}, "crossed"},
      {Report{"R", "BD1", ReportState::fill, 119_cents, 11}, "crossed"},
      {Replace{"R", "BD1", "R2", 100_cents}, "crossed"},
  }));
  ThroughDay day(Side::buy);
  day.event(at(-4s), Route{{"R", "BD1", Origin::broker_dealer, call_50(), Side::buy, 60, 119_cents}, box},
            Feed::fix, 7);
  if (ending) day.event(at(-3s), *ending, Feed::fix, 7);
  day.event(at(-2s), day.quote_of(box, 119_cents, 125_cents));
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 " + disposition});
}

TEST_CASE("a home print that the model could not link goes with the ISO that has room for it") {
  const bool is_routed = GENERATE(true, false);
  ThroughDay day(Side::buy);
  if (is_routed) day.route(-1ms, cboe, 118_cents, 50);
  const TicketRef order = day.send_iso();
  const Sighting printed = day.print(1ms, home, 119_cents);
  day.fill(order, Basis::modelled);
  day.outcome(at(101ms), Print{at(1ms), day.trade_of(home, 119_cents, 10, 'S'), "XYZ", {printed}});
  day.finish();
  REQUIRE(day.alert_lines() == (is_routed ? Lines{} : Lines{"iso_trade_through BD1 high"}));
  if (!is_routed) CHECK(day.only_alert().contracts == 10);
}

TEST_CASE("a route counts for a quote that the capture shows just after it, if it has that very size") {
  const auto [shown_at, routed, shown, disposition] =
      GENERATE(table<Duration, Quantity, Quantity, std::string>({{4ms, 30, 30, "routed"},
                                                                 {5ms, 30, 30, "unswept"},
                                                                 {4ms, 30, 20, "unswept"},
                                                                 {4ms, 25, 25, "unswept"}}));
  ThroughDay day(GENERATE(Side::buy, Side::sell), with_complete_routes());
  day.route(-1ms, cboe, 118_cents, routed);
  const TicketRef order = day.send_iso();
  day.offer(shown_at, cboe, 118_cents, shown);
  day.fill(order);
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 " + disposition});
}

}  // namespace tapewatch::scripted
