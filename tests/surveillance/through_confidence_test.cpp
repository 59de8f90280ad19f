#include "tests/surveillance/through_day.hpp"

namespace tapewatch::scripted {
namespace {

/// The cause of low confidence, or "high".
std::string doubt_of(const Alert& alert) {
  const std::string marker = "confidence is low because ";
  const std::size_t at = alert.summary.find(marker);
  CHECK((at == std::string::npos) == (alert.confidence == Confidence::high));
  return at == std::string::npos ? "high" : alert.summary.substr(at + marker.size());
}

}  // namespace

TEST_CASE("a late sweep raises an alert of low confidence, unless another quote was never swept") {
  const bool has_another = GENERATE(false, true);
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  if (has_another) day.offer(-5s, box, 119_cents);
  day.print(0ms, phlx, 120_cents);
  day.print(400ms, cboe, 118_cents, 50);
  day.finish();
  CHECK_THAT(doubt_of(day.only_alert()), test::contains(has_another ? "high" : "a slow router's"));
  CHECK(day.only_alert().dollars == (has_another ? 10 : 20));
}

TEST_CASE("a quote that moved away from a sweep's limit cannot carry a confident alert") {
  const auto [price, doubt] =
      GENERATE(table<Price, std::string>({{119_cents, "would have found nothing"}, {117_cents, "high"}}));
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  day.print(0ms, phlx, 120_cents);
  day.offer(1ms, cboe, price);
  day.finish();
  CHECK_THAT(doubt_of(day.only_alert()), test::contains(doubt));
}

TEST_CASE("a quote must have been refreshed since a halt") {
  const bool refreshed = GENERATE(false, true);
  ThroughDay day(Side::buy);
  day.event(at(-4s), Status{"XYZ", TradingState::halted});
  day.event(at(-3s), Status{"XYZ", TradingState::open});
  if (refreshed) day.offer(-2s, cboe, 118_cents);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(doubt_of(day.only_alert()) ==
        (refreshed ? "high" : "CBOE's quote was not refreshed since a halt at 09:59:56."));
}

TEST_CASE("a halt that only the quotes announce leaves the same doubt") {
  ThroughDay day(Side::buy);
  day.event(at(-4s), Quote{.instrument = call_50(), .venue = box, .condition = 'T'});
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(doubt_of(day.only_alert()) == "CBOE's quote was not refreshed since a halt at 09:59:56.");
}

TEST_CASE("a report confirms a modelled fill only at its price or beyond") {
  const auto [price, doubt] =
      GENERATE(table<Price, std::string>({{120_cents, "high"}, {118_cents, "BD1's reports do not show it"}}));
  ThroughDay day(Side::buy);
  const TicketRef order = day.send_iso();
  day.event(at(1ms), Report{"1", "BD1", ReportState::fill, price, 10}, Feed::fix, 7);
  day.fill(order, Basis::modelled);
  day.finish();
  CHECK_THAT(doubt_of(day.only_alert()), test::contains(doubt));
}

TEST_CASE(
    "a quote must have been refreshed since its venue was silent for five minutes while others were not") {
  using Times = std::vector<Duration>;
  const auto [cboe_heard, box_heard, is_sound] = GENERATE(table<Times, Times, bool>({
      {{}, {-3min}, false},
      {{}, {}, true},
      {{-290s}, {-7min}, false},
      {{-6min, -2min}, {-3min}, true},
      {{-1min}, {-3min}, false},
      {{-1min}, {}, true},
      {{-5min - 30s}, {-3min}, false},
  }));
  ThroughDay day(Side::buy, {}, ThroughDay::Opening::empty);
  day.offer(-10min, cboe, 118_cents);
  day.offer(-10min + 1ms, box, 125_cents);
  std::map<Duration, Venue> others;
  for (const Duration time : cboe_heard) others[time] = cboe;
  for (const Duration time : box_heard) others[time] = box;
  for (const auto& [time, venue] : others) day.quote(at(time), call_55(), venue, 50_cents, 60_cents);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CAPTURE(cboe_heard, box_heard);
  CHECK_THAT(doubt_of(day.only_alert()), test::contains(is_sound ? "high" : "went silent"));
}

TEST_CASE("a book that is crossed at many of its prints is reported, and carries no confident alert") {
  const auto [crossed, sound, is_reported] =
      GENERATE(table<int, int, bool>({{5, 44, true}, {4, 0, false}, {5, 45, false}}));
  ThroughDay day(Side::buy);
  day.print(0ms, phlx, 120_cents);
  for (int count = 0; count < sound; ++count) day.print(5s, phlx, 115_cents, 1, 'I');
  day.quote(at(10s), call_50(), box, 119_cents, 125_cents);
  for (int count = 0; count < crossed; ++count) day.print(11s, phlx, 118_cents, 1, 'I');
  day.finish();
  CHECK(day.totals.crossed.size() == (is_reported ? 1 : 0));
  CHECK_THAT(doubt_of(day.only_alert()),
             test::contains(is_reported ? "crossed at 5 of its 50 prints" : "high"));
}

TEST_CASE("a fill that only the model made is doubted where the record could have shown it") {
  const auto [record, doubt] =
      GENERATE(table<std::string, std::string>({{"none", "high"},
                                                {"BD2", "high"},
                                                {"ABC", "high"},
                                                {"BD1", "BD1's reports do not show it"},
                                                {"XYZ", "prints in XYZ do not show it"}}));
  ThroughDay day(Side::buy);
  day.fill(day.send_iso(), Basis::modelled);
  if (record.starts_with("BD")) day.event(at(1h), Report{"9", record}, Feed::fix, 7);
  if (record == "XYZ" || record == "ABC") day.outcome(at(1h), Print{at(1h), Trade{call_55(), home}, record});
  day.finish();
  CHECK_THAT(doubt_of(day.only_alert()), test::contains(doubt));
}

TEST_CASE("every print is counted once, with why it was not judged") {
  ThroughDay day(Side::buy);
  for (const char type : std::string("IISAf?")) day.print(0ms, phlx, 115_cents, 10, type);
  day.event(at(1ms), day.trade_of(phlx, 115_cents, 10, 'S'), Feed::polygon);
  day.event(at(1s), Trade{call_55(), phlx, 115_cents, 3, 'I'});
  day.print(6h + 1s, phlx, 115_cents, 4, 'I');
  day.finish();
  Lines counts;
  for (const PrintCount& count : day.totals.counts) {
    counts.push_back(std::string{*count.condition, ' '} + std::string(name(count.judgement)) + " " +
                     std::to_string(count.prints) + " " + std::to_string(count.contracts));
  }
  CHECK(counts == Lines{"? no_condition 1 10", "A cancel 1 10", "I judged 2 20", "I out_of_hours 1 4",
                        "I no_away_quote 1 3", "S judged 1 10", "f other_type 1 10"});
}

TEST_CASE("the trade-through detectors are not served without away quotes and sale conditions") {
  const auto [quoting, type, is_served] = GENERATE(table<Venue, char, bool>(
      {{cboe, 'I', true}, {cboe, 'f', true}, {cboe, '?', false}, {phlx, 'I', false}}));
  ThroughDay day(Side::buy, {}, ThroughDay::Opening::empty);
  day.offer(-5s, quoting, 118_cents);
  day.print(0ms, phlx, 115_cents, 10, type);
  day.finish();
  for (const char* detector : {"iso_trade_through", "trade_through"})
    CHECK(std::ranges::count(day.unserved, detector) == (is_served ? 0 : 1));
}

}  // namespace tapewatch::scripted
