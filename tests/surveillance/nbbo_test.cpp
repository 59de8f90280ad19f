#include "tests/surveillance/through_day.hpp"

namespace tapewatch::scripted {
namespace {

struct NbboDay : ThroughDay {
  explicit NbboDay(Side side) : ThroughDay(side, {}, Opening::empty) {}
};

}  // namespace

TEST_CASE("the NBBO is judged by its price, whichever venue is named beside it") {
  NbboDay day(GENERATE(Side::buy, Side::sell));
  day.best_offer(-5s, box, 118_cents);
  day.best_offer(-100ms, cboe, 118_cents);
  day.print(0ms, phlx, 120_cents);
  day.best_offer(10ms, box, 118_cents);
  day.finish();
  CHECK(day.rows() == Lines{"CBOE 1.18 0 unswept"});
  CHECK(day.only_alert().confidence == Confidence::high);
  CHECK_THAT(day.only_alert().summary,
             test::contains("(on CBOE, 100 ms old)") && test::contains("only the best quote was seen"));
}

TEST_CASE("an old NBBO is never kept as a venue's quote") {
  NbboDay day(GENERATE(Side::buy, Side::sell));
  day.best_offer(-30s, cboe, 115_cents);
  day.best_offer(-5s, box, 120_cents);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.throughs.empty());
}

TEST_CASE("ISO prints on any other venue sweep the NBBO") {
  const auto [venue, price, row] =
      GENERATE(table<Venue, Price, std::string>({{box, 118_cents, "CBOE 1.18 50 swept"},
                                                 {phlx, 118_cents, "CBOE 1.18 0 unswept"},
                                                 {box, 117_cents, "CBOE 1.18 0 unswept"},
                                                 {cboe, 117_cents, "CBOE 1.18 50 swept"}}));
  NbboDay day(GENERATE(Side::buy, Side::sell));
  day.best_offer(-5s, cboe, 118_cents);
  day.print(0ms, phlx, 120_cents);
  day.print(1ms, venue, price, 50);
  day.finish();
  CHECK(day.rows() == Lines{row});
}

TEST_CASE("the NBBO says nothing for a venue that printed, or whose own quote is known") {
  NbboDay day(GENERATE(Side::buy, Side::sell));
  const Venue named = GENERATE(phlx, cboe);
  day.offer(-5s, cboe, 120_cents);
  day.best_offer(-5s, named, 118_cents);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.throughs.empty());
}

TEST_CASE("a best price that was hidden until a moment ago cannot carry a confident alert") {
  const auto [uncovered, alert] = GENERATE(table<Duration, std::string>({{-50ms, "low"}, {-51ms, "high"}}));
  NbboDay day(GENERATE(Side::buy, Side::sell));
  day.best_offer(-5s, box, 117_cents);
  day.best_offer(uncovered, cboe, 118_cents);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.alert_lines() == Lines{"iso_trade_through - " + alert});
}

TEST_CASE("a sample shows no flicker before it, and gives way to real quotes") {
  const bool has_ticks = GENERATE(false, true);
  NbboDay day(GENERATE(Side::buy, Side::sell));
  if (has_ticks) day.best_offer(-5s, box, 120_cents);
  day.best_offer(0ms, std::nullopt, 118_cents, 0, true);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.rows() == (has_ticks ? Lines{} : Lines{"NBBO 1.18 0 unswept"}));
  if (!has_ticks)
    CHECK_THAT(day.only_alert().summary, test::contains("low because the inputs show quotes only at trades"));
}

TEST_CASE("only the latest of the venues' samples count") {
  NbboDay day(Side::buy);
  day.event(at(-9s), Quote{call_50(), cboe, {Level{110_cents, 5}, Level{115_cents, 5}}, ' ', true});
  day.event(at(0s), Quote{call_50(), box, {Level{110_cents, 5}, Level{119_cents, 5}}, ' ', true});
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.rows() == Lines{"BOX 1.19 0 unswept"});
}

TEST_CASE("with the NBBO alone, a home ISO answers for the print that fits it") {
  NbboDay day(GENERATE(Side::buy, Side::sell));
  day.best_offer(-5s, cboe, 118_cents);
  day.send_iso();
  const Trade trade = day.trade_of(home, 120_cents, 10, 'S');
  const Sighting printed = day.event(at(1ms), trade);
  day.outcome(at(101ms), Print{at(1ms), trade, "XYZ", {printed}});
  day.finish();
  CHECK(day.alert_lines() == Lines{"iso_trade_through BD1 high"});
}

}  // namespace tapewatch::scripted
