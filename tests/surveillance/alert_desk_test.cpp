#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/alerts/evidence.hpp"
#include "surveillance/alerts/score.hpp"
#include "tests/surveillance/through_day.hpp"

namespace tapewatch::scripted {

TEST_CASE("a score is the base, plus points for size, money and repetition") {
  const auto [weight, score] = GENERATE(table<Weight, int>({
      {{30, 0, 0, 0}, 30},
      {{30, 9, 0, 0}, 35},
      {{30, 10, 0, 0}, 40},
      {{30, 1'000'000, 0, 0}, 50},
      {{30, 0, 99, 0}, 42},
      {{30, 0, 100, 0}, 48},
      {{30, 0, 1'000'000'000, 0}, 60},
      {{30, 0, 0, 3}, 45},
      {{30, 0, 0, 9}, 50},
      {{50, 1'000, 10'000, 4}, 100},
  }));
  CHECK(score_of(weight) == score);
}

TEST_CASE("money is counted at 100 shares a contract, and cannot overflow") {
  CHECK(dollars_at_stake(2_cents, 10) == 20);
  CHECK(dollars_at_stake(-107_cents, 20) == 2140);
  CHECK(dollars_at_stake(Price::from_units(Price::max_units), max_quantity) > 1'000'000);
}

TEST_CASE("an alert id is the first 60 bits of the digest of its facts") {
  // printf 'trade_through|2023-03-15|D|x' | sha256sum gives 9e256ace5afb6ca...
  CHECK(derive_alert_id("trade_through", wednesday, home, "x") == "krjpnkjtzdpa");
  CHECK(joined_subject("A:1", "2") != joined_subject("A", "1:2"));
}

TEST_CASE("an alert's id and score do not depend on another underlying's events") {
  const auto replay = [](int other_alerts) {
    ThroughDay day(Side::buy);
    const Instrument other = parse_instrument("ABC260116C00050000");
    day.quote(at(-5s), other, cboe, 110_cents, 118_cents);
    for (int i = 0; i < other_alerts; ++i)
      day.event(at(-3s + i * 1s), Trade{other, phlx, 120_cents, 10, 'S'});
    day.print(0ms, phlx, 120_cents);
    day.finish();
    CHECK(std::ssize(day.alerts) == other_alerts + 1);
    return std::pair(day.alerts.back().alert_id, day.alerts.back().score);
  };
  CHECK(replay(0) == replay(2));
}

TEST_CASE("a repeat in the same underlying scores higher") {
  ThroughDay day(Side::buy);
  day.print(0s, phlx, 120_cents);
  day.print(5s, phlx, 120_cents);
  day.finish();
  REQUIRE(day.alerts.size() == 2);
  // 30, with 10 for a size of two digits and 12 for $20.
  CHECK(day.alerts[0].score == 52);
  CHECK(day.alerts[1].score == 57);
}

TEST_CASE("a gap lowers the confidence of the alerts that it touches, however late it shows") {
  const auto [since, until, channel, cause] = GENERATE(table<Duration, Duration, ChannelId, std::string>({
      {100ms, 200ms, series_line, "a gap in OPRA falls inside its window"},
      {1000ms, 1h, series_line, "a gap in OPRA falls inside its window"},
      {1000ms + 1ns, 1h, series_line, ""},
      {100ms, 200ms, other_line, ""},
      {-3s, -1000ms + 1ns, series_line, "a gap in OPRA falls inside its window"},
      {-3s, -1000ms, series_line, "CBOE's quote was not refreshed since a gap in OPRA at 09:59:59"},
  }));
  ThroughDay day(GENERATE(Side::buy, Side::sell));
  if (until < 0s) day.gap(at(since), at(until), Feed::opra, channel);
  day.print(0ms, phlx, 120_cents);
  if (until > 0s) day.gap(at(since), at(until), Feed::opra, channel);
  day.finish();

  const Alert& alert = day.only_alert();
  CHECK(alert.confidence == (cause.empty() ? Confidence::high : Confidence::low));
  CHECK(with_role(alert, "gap").size() == (cause.empty() ? 0 : 1));
  CHECK_THAT(alert.summary,
             test::contains(cause.empty() ? "swept." : "; confidence is low because " + cause + "."));
}

TEST_CASE("a gap may hide the quote that a sweep was aimed at, unless a newer one had stood for a race") {
  const auto [refreshed, confidence] =
      GENERATE(table<Duration, Confidence>({{-1ms, Confidence::low}, {-60ms, Confidence::high}}));
  ThroughDay day(Side::buy);
  day.gap(at(-4s), at(-3s));
  day.offer(refreshed, cboe, 118_cents, 40);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.only_alert().confidence == confidence);
}

TEST_CASE("a quote refreshed after a gap is trusted again") {
  ThroughDay day(Side::buy);
  day.gap(at(-4s), at(-3s));
  day.offer(-3s, cboe, 118_cents);
  day.print(0ms, phlx, 120_cents);
  day.finish();
  CHECK(day.only_alert().confidence == Confidence::high);
}

TEST_CASE("the market data must outlast an alert's window") {
  const auto [last_quote, alert] = GENERATE(table<Duration, std::string>({
      {1000ms, "iso_trade_through - low"},
      {1000ms + 1ns, "iso_trade_through - high"},
  }));
  ThroughDay day(Side::buy);
  day.print(0ms, phlx, 120_cents);
  day.finish(at(last_quote));
  CHECK(day.alert_lines() == Lines{alert});
}

TEST_CASE("a cancelled print keeps its alert, which says so and scores lower") {
  const Duration when = GENERATE(as<Duration>{}, 5ms, 3h);
  const auto [venue, price, size, trade_id, cancels] =
      GENERATE(table<Venue, Price, Quantity, std::string, bool>({
          {phlx, 120_cents, 10, "", true},
          {phlx, 120_cents, 10, "71", true},
          {phlx, 120_cents, 10, "72", false},
          {phlx, 121_cents, 10, "", false},
          {phlx, 120_cents, 11, "", false},
          {box, 120_cents, 10, "", false},
      }));
  ThroughDay day(Side::buy);
  day.event(at(0ms), Trade{call_50(), phlx, 120_cents, 10, 'S', "71"});
  day.event(at(when), Trade{call_50(), venue, price, size, 'A', trade_id});
  day.finish();

  const Alert& alert = day.only_alert();
  CHECK(alert.score == (cancels ? 26 : 52));
  CHECK_THAT(alert.summary, test::contains(cancels ? "; the trade was later cancelled." : "swept."));
  CHECK(with_role(alert, "cancel").size() == (cancels ? 1 : 0));
}

TEST_CASE("a cancel on two feeds takes back one of two like prints") {
  ThroughDay day(Side::buy);
  day.print(0ms, phlx, 120_cents);
  day.print(1ms, phlx, 120_cents);
  const Trade cancel{call_50(), phlx, 120_cents, 10, 'S', "", TradeAction::cancel};
  day.event(at(1h), cancel, Feed::tom, 5);
  day.event(at(1h), cancel);
  day.finish();
  CHECK_THAT(day.only_alert().summary, test::contains("; 10 of the 20 traded were later cancelled."));
  CHECK(day.only_alert().score == 52 * 3 / 4);
}

TEST_CASE("a report can cancel the fill behind an alert") {
  const auto [order_id, trade_id, score] =
      GENERATE(table<std::string, std::string, int>({{"1", "71", 26}, {"1", "72", 52}, {"2", "71", 52}}));
  ThroughDay day(Side::buy);
  Fill fill = day.fill_of(ticket_for(day.iso_order(120_cents), at(0ms)), 0ms, 120_cents, 10);
  fill.trade_id = "71";
  day.outcome(at(100ms), fill);
  day.outcome(at(2h), FillCancelled{at(2h), "BD1", order_id, trade_id});
  day.finish();
  CHECK(day.only_alert().score == score);
}

TEST_CASE("evidence beyond the limit is counted in its last row") {
  std::vector<Evidence> rows(5, Evidence{.role = "quote"});
  limit_evidence(rows, 5);
  CHECK(rows.back().role == "quote");
  limit_evidence(rows, 4);
  REQUIRE(rows.size() == 4);
  CHECK(rows.back().detail == "2 more rows of evidence not kept");
}

}  // namespace tapewatch::scripted
