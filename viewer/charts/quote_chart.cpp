#include "viewer/charts/quote_chart.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "viewer/charts/drawing.hpp"
#include "viewer/charts/quote_lanes.hpp"
#include "viewer/html/widgets.hpp"

namespace tapewatch::viewer {
namespace {

class QuoteChart {
 public:
  QuoteChart(const AlertDetail& detail, const SeriesLanes& series)
      : detail_(detail), series_(series), x_{series.from, series.to, left, right} {}

  Markup draw() {
    for (const QuoteLane& lane : series_.lanes) draw_lane(lane);
    const Timestamp zero = std::clamp(detail_.alert.time, series_.from, series_.to);
    draw_data_faults();
    const std::string caption =
        fmt::format("Firm quotes, as price × size. Zero is {}. Each venue's row has its own price scale.",
                    clock_time(zero));
    return chart_figure("Each venue's quotes in " + series_.instrument, bottom_ + 24,
                        join(marks_, draw_window(zero), draw_time_axis(x_, zero, bottom_), labels_), legend(),
                        caption);
  }

 private:
  static constexpr int left = 110;
  static constexpr int right = chart_width - 30;
  static constexpr int top = 40;
  static constexpr Mark execution{Shape::dot, "execution"};
  static constexpr Mark sweep{Shape::diamond, "sweep"};

  Markup draw_window(Timestamp zero) const {
    Markup marks = join(draw_text("strong", {0, 14}, Anchor::start, series_.instrument),
                        draw_line("moment", {x_(zero), top - 4}, {x_(zero), bottom_}));
    for (const StoredEvidence& row : detail_.evidence) {
      const int room = (right - left) / 2;
      if (row.role == "window_start" && row.time == series_.from) {
        marks += draw_text("soft", {left, top - 7}, Anchor::start, fitted(row.detail, room));
      } else if (row.role == "window_end" && row.time == series_.to) {
        marks += draw_text("soft", {right, top - 7}, Anchor::end, fitted(row.detail, room));
      }
    }
    return marks;
  }

  void draw_data_faults() {
    for (const StoredEvidence& row : detail_.evidence) {
      if (row.role != "gap" && row.role != "data_end") continue;
      if (row.time < series_.from || row.time > series_.to) continue;
      marks_ += draw_line(used("gap"), {x_(row.time), top}, {x_(row.time), bottom_});
    }
  }

  PriceScale price_scale(const QuoteLane& lane, int lane_top, int lane_bottom) const {
    constexpr int room_for_labels = 17;
    std::set<Price> prices;
    if (series_.price) prices.insert(*series_.price);
    for (const StoredEvidence& print : lane.prints) prices.insert(*print.price);
    for (const QuoteSpan& span : lane.spans) {
      for (const Side side : both_sides) {
        if (span.quote && (*span.quote)[side]) prices.insert((*span.quote)[side]->price);
      }
    }
    if (prices.empty()) prices.emplace();
    return {*prices.begin(), *prices.rbegin(), lane_bottom - room_for_labels, lane_top + room_for_labels};
  }

  void draw_lane(const QuoteLane& lane) {
    constexpr auto roles = names("traded through", "executed", "");
    const int lane_top = bottom_ == top ? top : bottom_ + 5;
    bottom_ = lane_top + (lane.role == LaneRole::bystander ? 50 : 104);
    const int middle = (lane_top + bottom_) / 2;
    const PriceScale y = price_scale(lane, lane_top, bottom_);

    marks_ += draw_area("window", {0, lane_top}, {right, bottom_});
    labels_ += draw_text(lane.role == LaneRole::bystander ? "" : "strong", {8, middle + 2}, Anchor::start,
                         to_string(lane.venue));
    labels_ += draw_text("soft", {8, middle + 16}, Anchor::start, roles[static_cast<std::size_t>(lane.role)]);
    for (const QuoteSpan& span : lane.spans) {
      if (!span.quote)
        marks_ += draw_area(used("unknown"), {x_(span.from), lane_top + 6}, {x_(span.to), bottom_ - 6});
    }
    for (const Side side : both_sides) draw_steps(lane, side, y);
    if (series_.price)
      marks_ += draw_line(used("price"), {left, y(*series_.price)}, {right, y(*series_.price)});
    draw_prints(lane, y);
  }

  void draw_steps(const QuoteLane& lane, Side side, const PriceScale& y) {
    const std::string_view style = quote_side_name(side);
    std::optional<Level> before;
    int labelled_to = 0;
    for (auto span = lane.spans.begin(); span != lane.spans.end();) {
      const auto level_of = [side](const QuoteSpan& each) {
        return each.quote ? (*each.quote)[side] : std::nullopt;
      };
      const std::optional<Level> level = level_of(*span);
      const int from = x_(span->from);
      span = std::find_if(span, lane.spans.end(),
                          [&](const QuoteSpan& each) { return level_of(each) != level; });
      const int to = x_(std::prev(span)->to);
      if (level) {
        const int at = y(level->price);
        if (lane.role == LaneRole::traded_through && beyond(side, level->price, *series_.price)) {
          marks_ += draw_area(used("better"), {from, at}, {to, y(*series_.price)});
        }
        if (before) marks_ += draw_line(style, {from, y(before->price)}, {from, at});
        marks_ += draw_line(style, {from, at}, {to, at});
        const std::string label = fmt::format("{} × {}", to_string(level->price), number(level->size));
        if (from >= labelled_to && to - from >= text_width(label) * 2 / 3) {
          labels_ += draw_text("value", {from + 6, at + (side == Side::buy ? 13 : -5)}, Anchor::start, label);
          labelled_to = from + text_width(label);
        }
      }
      before = level;
    }
  }

  void draw_prints(const QuoteLane& lane, const PriceScale& y) {
    int labelled_to = 0;
    for (const StoredEvidence& print : lane.prints) {
      const Mark mark = print.role == "sweep" ? sweep : execution;
      const Point at{x_(print.time), y(*print.price)};
      used(mark.style);
      labels_ += draw_point(mark, at, fmt::format("{}: {}", clock_time(print.time), print.detail));
      if (at.x < labelled_to) continue;
      const std::string label =
          fmt::format("{} at {}", number(print.size.value_or(0)), to_string(*print.price));
      const bool fits = at.x + text_width(label) < right;
      const int below_or_above = at.y < y.first_pixel ? 14 : -6;
      labels_ += draw_text("value strong", {at.x + (fits ? 8 : -8), at.y + below_or_above},
                           fits ? Anchor::start : Anchor::end, label);
      labelled_to = at.x + text_width(label) + 16;
    }
  }

  std::string_view used(std::string_view style) { return *styles_used_.insert(style).first; }

  Markup legend() const {
    Markup entries =
        join(legend_entry({Shape::line, "offer"}, "Offer"), legend_entry({Shape::line, "bid"}, "Bid"));
    const auto add = [&](Mark mark, std::string_view meaning) {
      if (styles_used_.contains(mark.style)) entries += legend_entry(mark, meaning);
    };
    add(execution, "Execution");
    add(sweep, "Sweep");
    add({Shape::line, "price"}, "Price in question, " + to_string(series_.price.value_or(Price{})));
    add({Shape::area, "better"}, "A better price stood");
    add({Shape::area, "unknown"}, "Quotes not kept");
    add({Shape::upright, "gap"}, "Gap or end of the data");
    return entries;
  }

  const AlertDetail& detail_;
  const SeriesLanes& series_;
  TimeScale x_;
  int bottom_ = top;
  Markup marks_;
  /// Drawn last, so that no line hides them.
  Markup labels_;
  std::set<std::string_view> styles_used_;
};

}  // namespace

Markup quote_charts(const AlertDetail& detail) {
  Markup charts;
  for (const SeriesLanes& series : quote_lanes(detail)) charts += QuoteChart(detail, series).draw();
  const auto cuts_the_evidence = [](const StoredEvidence& row) {
    return row.role == "omitted" && !row.venue;
  };
  if (!charts.empty() && std::ranges::any_of(detail.evidence, cuts_the_evidence)) {
    charts +=
        warning("Some rows of evidence were not kept, so a chart may lack some prints or later quotes.");
  }
  return charts;
}

}  // namespace tapewatch::viewer
