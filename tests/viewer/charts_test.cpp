#include <fmt/core.h>

#include "tests/viewer/visitor.hpp"
#include "viewer/charts/drawing.hpp"
#include "viewer/charts/ladder_chart.hpp"
#include "viewer/charts/quote_chart.hpp"
#include "viewer/charts/quote_lanes.hpp"
#include "viewer/charts/response_chart.hpp"

namespace tapewatch::test {
namespace {

Timestamp chart_time(int ms) { return eastern("10:00:00") + Milliseconds(ms); }

StoredEvidence chart_row(int ms, const std::string& role, Venue venue = Venue::cboe, Price price = {}) {
  return {.time = chart_time(ms),
          .role = role,
          .instrument = "XYZ230421C00050000",
          .venue = venue,
          .price = price,
          .size = 10,
          .quote = {.ask = Level{price, 50}}};
}

/// The window is 900 ms and the plot 900 pixels, from x = 110. EMERALD buys at 1.20 through CBOE's offer.
AlertDetail charted_alert() {
  return {.alert = {.time = chart_time(450)},
          .evidence = {chart_row(-5000, "quote", Venue::cboe, 117_cents),
                       chart_row(-10, "quote", Venue::cboe, 118_cents),
                       chart_row(-10, "quote", Venue::miax, 125_cents), chart_row(0, "window_start"),
                       chart_row(300, "omitted", Venue::miax),
                       chart_row(450, "execution", Venue::emerald, 120_cents),
                       chart_row(500, "sweep", Venue::cboe, 118_cents),
                       chart_row(600, "quote", Venue::cboe, 122_cents),
                       chart_row(800, "quote", Venue::miax, 126_cents), chart_row(900, "window_end")},
          .trade_throughs = {{.price = 120_cents, .away_venue = Venue::cboe}}};
}

/// Of each element that starts so, the value of this attribute.
Texts drawn(const viewer::Markup& chart, const std::string& start, const std::string& attribute) {
  Texts values;
  for (const std::string& element :
       all_between(all_between(chart.html(), "<svg", "</svg>").at(0), start, ">")) {
    values.push_back(all_between(element, " " + attribute + "=\"", "\"").at(0));
  }
  return values;
}

}  // namespace

TEST_CASE("a scale is linear, and safe at its extremes") {
  const viewer::PriceScale prices{-100_cents, 100_cents, 200, 0};
  CHECK(std::vector{prices(-100_cents), prices(50_cents), prices(900_cents)} == std::vector{200, 50, 0});
  CHECK(viewer::PriceScale{5_cents, 5_cents, 0, 100}(5_cents) == 50);
  const Timestamp far = from_epoch_ns(std::int64_t{1} << 62);
  CHECK(viewer::TimeScale{Timestamp(), far, 0, 1000}(far) == 1000);
}

TEST_CASE("a long label is cut between characters") {
  CHECK(viewer::fitted("BD1", 30) == "BD1");
  CHECK(viewer::fitted("aééééé", 36) == "aéé…");
}

TEST_CASE("each quote stands until its venue's next, and none is drawn where rows were left out") {
  const std::vector<viewer::SeriesLanes> series = viewer::quote_lanes(charted_alert());
  Texts spans;
  for (const viewer::QuoteLane& lane : series.at(0).lanes) {
    std::string text = to_string(lane.venue);
    for (const viewer::QuoteSpan& span : lane.spans) {
      text += fmt::format(" {}-{}:{}", (span.from - chart_time(0)) / Milliseconds(1),
                          (span.to - chart_time(0)) / Milliseconds(1),
                          span.quote ? to_string(span.quote->ask->price) : "?");
    }
    spans.push_back(text);
  }
  CHECK(spans == Texts{"CBOE 0-600:1.18 600-900:1.22", "EMERALD", "MIAX 0-300:1.25 300-800:? 800-900:1.26"});
}

TEST_CASE("the quote chart marks the execution, the sweep and the time that a better price stood") {
  const viewer::Markup chart = viewer::quote_charts(charted_alert());
  CHECK(drawn(chart, R"(<circle class="execution")", "cx") == Texts{"560"});
  CHECK(drawn(chart, R"(<path class="sweep")", "d").at(0).starts_with("M610 "));
  CHECK(drawn(chart, R"(<rect class="better")", "width") == Texts{"600"});
  CHECK(drawn(chart, R"(<rect class="unknown")", "x") == Texts{"410"});
  CHECK(viewer::quote_charts({}).empty());
}

TEST_CASE("the response chart sets responses against the timer and the close") {
  // The timer is 760 ms and the plot 760 pixels, from x = 250.
  AuctionDetail detail{
      .auction = {.start = chart_time(0),
                  .timer = Milliseconds(760),
                  .series_close = chart_time(100),
                  .end = chart_time(100),
                  .end_reason = EndReason::close},
      .responses = {{.time = chart_time(10)}, {.time = chart_time(20), .withdrawn = chart_time(60)}}};
  const viewer::Markup chart = viewer::response_chart(detail);
  CHECK(drawn(chart, R"(<circle class="response")", "cx") == Texts{"260", "270"});
  CHECK(drawn(chart, R"(<line class="standing")", "x2") == Texts{"350", "310"});
  CHECK(drawn(chart, R"(<line class="close")", "x1") == Texts{"350"});
  CHECK_THAT(chart.html(), contains("660 ms cut off by the close"));

  detail.auction.series_close = eastern("16:00:00");
  CHECK(drawn(viewer::response_chart(detail), R"(<line class="close")", "x1").empty());
}

TEST_CASE("a long ladder is drawn around the step in view") {
  AuctionDetail detail;
  for (int step = 1; step <= 40; ++step) {
    detail.ladder.push_back(
        {.row = step, .start_price = 25_cents * step, .step = step, .national = {.ask = 10_cents}});
  }
  detail.auction = detail.ladder.back();
  CHECK_THAT(visible_text(viewer::ladder_chart(detail).html()),
             contains("Step 29") && contains("10.00") && contains("cNBO 0.10") && !contains("Step 28") &&
                 contains("Only 12 of the 40 steps"));
}

}  // namespace tapewatch::test
