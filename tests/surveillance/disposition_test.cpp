#include "tests/surveillance/through_day.hpp"

// In every case PHLX prints 10 at 1.20 at 10:00:00, unless it says otherwise.

namespace tapewatch::scripted {

TEST_CASE("a print trades through only a strictly better price") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [price, rows] =
      GENERATE(table<Price, Lines>({{118_cents, {}}, {119_cents, {"CBOE 1.18 0 unswept"}}}));
  ThroughDay day(side);
  day.print(0ms, phlx, price);
  day.finish();
  CHECK(day.rows() == rows);
  CHECK(day.alerts.size() == rows.size());
}

TEST_CASE("the type of a print says whether it is judged, and by which detector") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [types, alerts] = GENERATE(table<std::string, Lines>({
      {"Sd", {"iso_trade_through - high"}},
      {"b", {"iso_trade_through - low"}},
      {"I ", {"trade_through - high"}},
      {"aceJBDFHfjtLMPQuvXTACEG?z", {}},
  }));
  for (const char type : types) {
    CAPTURE(side, type);
    ThroughDay day(side);
    day.print(0ms, phlx, 120_cents, 10, type);
    day.finish();
    CHECK(day.alert_lines() == alerts);
    CHECK(day.throughs.size() == alerts.size());
  }
}

TEST_CASE("a print outside the series' hours gets no row") {
  const auto [time, rows] = GENERATE(table<Duration, std::size_t>({{6h, 1}, {6h + 1ns, 0}}));
  ThroughDay day(Side::buy);
  day.print(time, phlx, 120_cents);
  day.finish();
  CHECK(day.throughs.size() == rows);
}

TEST_CASE("only another venue's firm quote with a size is protected") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const char only_far_side_firm = side == Side::buy ? 'Y' : 'X';
  const char only_near_side_firm = side == Side::buy ? 'X' : 'Y';
  const auto [condition, size, printer, rows] = GENERATE_COPY(table<char, Quantity, Venue, std::size_t>({
      {' ', 1, phlx, 1},
      {' ', 0, phlx, 0},
      {' ', 50, cboe, 0},
      {'F', 50, phlx, 0},
      {only_far_side_firm, 50, phlx, 1},
      {only_near_side_firm, 50, phlx, 0},
  }));
  ThroughDay day(side);
  Quote quote = day.quote_of(cboe, 110_cents, 118_cents, size);
  quote.condition = condition;
  day.event(at(-4s), quote);
  day.print(0ms, printer, 120_cents);
  day.finish();
  CHECK(day.throughs.size() == rows);
}

TEST_CASE("self-help excuses the declared venue for the declared time, before any other excuse") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [venue, from, to, row] = GENERATE(table<Venue, Duration, Duration, std::string>({
      {cboe, 0s, 0s, "CBOE 1.18 0 self_help"},
      {cboe, 1ns, 1h, "CBOE 1.18 0 crossed"},
      {cboe, -1h, -1ns, "CBOE 1.18 0 crossed"},
      {box, -1h, 1h, "CBOE 1.18 0 unswept"},
      {phlx, -1h, 1h, "CBOE 1.18 0 crossed"},
  }));
  Settings settings;
  settings.iso.self_help = {{venue, at(from), at(to)}};
  ThroughDay day(side, settings);
  day.event(at(-3s), day.quote_of(box, 119_cents, 125_cents));
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.rows() == Lines{row});
  CHECK(day.alerts.size() == (venue == box ? 1 : 0));
}

TEST_CASE("a locked market is not a crossed one") {
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  day.event(at(-3s), day.quote_of(box, 118_cents, 125_cents));
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 unswept"});
}

TEST_CASE("a quote flickered if it was no better than the print at some moment of the look-back") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [earlier, size, until, row] = GENERATE(table<Price, Quantity, Duration, std::string>({
      {120_cents, 50, -1000ms + 1ns, "CBOE 1.18 0 flicker"},
      {120_cents, 50, -1000ms, "CBOE 1.18 0 unswept"},
      {120_cents, 50, 0ms, "CBOE 1.18 0 flicker"},
      {119_cents, 50, -400ms, "CBOE 1.18 0 unswept"},
      {118_cents, 0, -400ms, "CBOE 1.18 0 flicker"},
  }));
  ThroughDay day(side);
  day.offer(-2s, cboe, earlier, size);
  day.offer(until, cboe, 118_cents);
  day.offer(0ms, cboe, 118_cents, 40);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.rows() == Lines{row});
}

TEST_CASE("a venue whose first quote is inside the look-back showed none before") {
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  day.offer(-500ms, box, 117_cents);
  day.print(0ms, phlx, 118_cents);
  day.finish();
  CHECK(day.rows() == Lines{"BOX 1.17 0 flicker"});
}

TEST_CASE("a sweep is ISO prints on the away venue, at its price or better, for its size, in time") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [time, venue, price, size, type, row] =
      GENERATE(table<Duration, Venue, Price, Quantity, char, std::string>({
          {2ms, cboe, 118_cents, 30, 'S', "CBOE 1.18 50 swept"},
          {2ms, cboe, 118_cents, 29, 'S', "CBOE 1.18 49 unswept"},
          {2ms, cboe, 117_cents, 30, 'S', "CBOE 1.18 50 swept"},
          {2ms, cboe, 119_cents, 30, 'S', "CBOE 1.18 20 unswept"},
          {2ms, cboe, 110_cents, 30, 'S', "CBOE 1.18 20 unswept"},
          {2ms, cboe, 118_cents, 30, 'I', "CBOE 1.18 20 unswept"},
          {2ms, cboe, 118_cents, 30, 'd', "CBOE 1.18 20 unswept"},
          {2ms, box, 118_cents, 30, 'S', "CBOE 1.18 20 unswept"},
          {50ms, cboe, 118_cents, 30, 'S', "CBOE 1.18 50 swept"},
          {50ms + 1ns, cboe, 118_cents, 30, 'S', "CBOE 1.18 50 late_sweep"},
          {1000ms, cboe, 118_cents, 30, 'S', "CBOE 1.18 50 late_sweep"},
          {1000ms + 1ns, cboe, 118_cents, 30, 'S', "CBOE 1.18 20 unswept"},
          {-50ms, cboe, 118_cents, 30, 'S', "CBOE 1.18 50 swept"},
          {-50ms - 1ns, cboe, 118_cents, 30, 'S', "CBOE 1.18 20 unswept"},
      }));
  ThroughDay day(side);
  if (time < 0ms) day.print(time, venue, price, size, type);
  day.print(0ms, phlx, 120_cents);
  day.print(1ms, cboe, 118_cents, 20);
  if (time > 0ms) day.print(time, venue, price, size, type);
  day.print(1149ms, box, 115_cents);
  day.finish();
  CHECK(day.rows() == Lines{row});
}

TEST_CASE("a sweep must take what the quote showed as it arrived, whichever of print and quote comes first") {
  struct Step {
    Duration time;
    /// CBOE shows, or prints, this size at 1.18.
    char type;
    Quantity size;
  };
  const auto [what, steps, row] = GENERATE(table<std::string, std::vector<Step>, std::string>({
      {"it shrank in flight", {{1ms, 'q', 12}, {2ms, 'p', 12}, {3ms, 'q', 80}}, "CBOE 1.18 12 swept"},
      {"it grew in flight", {{1ms, 'q', 90}, {2ms, 'p', 50}, {3ms, 'q', 40}}, "CBOE 1.18 50 swept"},
      {"the refill is published first", {{1ms, 'q', 70}, {2ms, 'p', 50}}, "CBOE 1.18 50 swept"},
      {"it halved, and all of it went",
       {{1ms, 'q', 25}, {2ms, 'p', 25}, {3ms, 'q', 60}},
       "CBOE 1.18 25 swept"},
      {"it halved, went, and was refilled with as much",
       {{1ms, 'q', 25}, {2ms, 'p', 25}, {3ms, 'q', 25}},
       "CBOE 1.18 25 swept"},
      {"half went, and the rest is published first",
       {{1ms, 'q', 25}, {2ms, 'p', 25}},
       "CBOE 1.18 25 unswept"},
      {"most went", {{1ms, 'p', 30}, {2ms, 'q', 20}}, "CBOE 1.18 30 unswept"},
      {"most went, and the rest is published first",
       {{1ms, 'q', 20}, {2ms, 'p', 30}, {3ms, 'q', 21}},
       "CBOE 1.18 30 unswept"},
      {"a small size, long gone",
       {{100ms, 'q', 5}, {200ms, 'q', 50}, {800ms, 'p', 5}},
       "CBOE 1.18 0 unswept"},
  }));
  CAPTURE(what);
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  day.print(0ms, phlx, 120_cents);
  for (const Step& step : steps) {
    if (step.type == 'q') day.offer(step.time, cboe, 118_cents, step.size);
    if (step.type == 'p') day.print(step.time, cboe, 118_cents, step.size);
  }
  day.finish();
  CHECK(day.rows() == Lines{row});
}

TEST_CASE("a quote that backs off as a sweep passes has faded, though it is still better") {
  const auto [moved, other_print, disposition] = GENERATE(table<Duration, Price, std::string>({
      {5ms, 118_cents, "1.18 0 faded"},
      {-1ms, 118_cents, "1.19 0 faded"},
      {6ms, 118_cents, "1.18 0 unswept"},
      {1ms, 110_cents, "1.18 0 unswept"},
  }));
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  if (moved < 0ms) day.offer(moved, cboe, 119_cents);
  day.print(0ms, phlx, 120_cents);
  day.print(1ms, box, other_print);
  if (moved > 0ms) day.offer(moved, cboe, 119_cents);
  day.finish();
  CHECK(day.rows() == Lines{"CBOE " + disposition});
}

TEST_CASE("a print during its own venue's rotation is an opening") {
  const auto [rotating, rows] = GENERATE(table<Venue, std::size_t>({{phlx, 0}, {box, 1}}));
  ThroughDay day(Side::buy);
  day.event(at(-2s), Quote{call_50(), rotating, {}, 'R'});
  day.print(0ms, phlx, 120_cents, 10, 'I');
  day.finish();
  CHECK(day.throughs.size() == rows);
  CHECK(day.totals.counts.at(0).judgement == (rows == 0 ? Judgement::rotation : Judgement::judged));
}

TEST_CASE("a market that only the member's own order crosses is no excuse") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [owner, shown, row] =
      GENERATE(table<std::string, Quantity, std::string>({{"BD1", 50, "CBOE 1.18 0 unswept"},
                                                          {"BD2", 50, "CBOE 1.18 0 crossed"},
                                                          {"BD1", 49, "CBOE 1.18 0 crossed"}}));
  ThroughDay day(side);
  Order resting = day.iso_order(119_cents);
  resting.member = owner;
  day.home_book = {{ticket_for(resting, at(-3s)), side, *resting.price, shown}};
  day.event(at(-3s), day.quote_of(home, 119_cents, 120_cents));
  day.fill(day.send_iso());
  day.finish();
  CHECK(day.rows() == Lines{row});
}

TEST_CASE("a quote faded if it stopped being better than the print within the race") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [time, price, size, row] = GENERATE(table<Duration, Price, Quantity, std::string>({
      {0ms, 120_cents, 50, "CBOE 1.18 0 faded"},
      {50ms, 120_cents, 50, "CBOE 1.18 0 faded"},
      {50ms + 1ns, 120_cents, 50, "CBOE 1.18 0 unswept"},
      {30ms, 119_cents, 50, "CBOE 1.18 0 unswept"},
      {30ms, 118_cents, 0, "CBOE 1.18 0 faded"},
  }));
  ThroughDay day(side);
  day.print(0ms, phlx, 120_cents);
  day.offer(time, cboe, price, size);
  day.offer(time + 1ms, cboe, 118_cents);
  day.finish();
  CHECK(day.rows() == Lines{row});
}

TEST_CASE("an ISO auction's print is judged at the auction's start") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [gone, rows] = GENERATE(table<Duration, Lines>({{-100ms, {}}, {-99ms, {"CBOE 1.18 0 faded"}}}));
  ThroughDay day(side);
  day.offer(gone, cboe, 125_cents);
  day.print(0ms, Venue::miax, 120_cents, 10, 'b');
  day.finish();
  CHECK(day.rows() == rows);
  for (const TradeThrough& row : day.throughs) CHECK(row.time == at(-100ms));
}

TEST_CASE("the look-back, the race and the sweep window are settings") {
  Settings settings;
  settings.iso.lookback_ms = 100ms;
  settings.iso.sweep_ms = 0ms;
  settings.iso.race_ms = 0ms;
  ThroughDay day(GENERATE(Side::buy, Side::sell), settings);
  day.offer(-2s, cboe, 125_cents);
  day.offer(-100ms, cboe, 118_cents);
  day.print(0ms, phlx, 120_cents);
  day.offer(1ms, cboe, 125_cents);
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 unswept"});
}

}  // namespace tapewatch::scripted
