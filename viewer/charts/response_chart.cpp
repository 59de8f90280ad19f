#include "viewer/charts/response_chart.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "viewer/charts/drawing.hpp"
#include "viewer/html/widgets.hpp"

namespace tapewatch::viewer {
namespace {

class ResponseChart {
 public:
  explicit ResponseChart(const AuctionDetail& detail)
      : detail_(detail), auction_(detail.auction), x_{auction_.start, last_time(detail), left, right} {}

  Markup draw() {
    const std::size_t drawn = std::min(detail_.responses.size(), most_responses);
    draw_timer();
    for (std::size_t i = 0; i < drawn; ++i) draw_response(detail_.responses[i]);
    if (drawn > 0) legend_ += legend_entry(arrival, "A response arrives, and stands");
    draw_sightings();
    const int bottom = y_ + row_height / 2;
    draw_close(bottom);

    std::string caption = fmt::format("Zero is the start, {}.", clock_time(auction_.start));
    if (drawn < detail_.responses.size()) {
      caption +=
          fmt::format(" Only the first {} of {} responses are drawn.", drawn, detail_.responses.size());
    }
    return chart_figure("Responses against the timer and the close", bottom + 24,
                        join(marks_, draw_time_axis(x_, auction_.start, bottom)), legend_, caption);
  }

 private:
  static constexpr std::size_t most_responses = 30;
  static constexpr int left = 250;
  static constexpr int right = chart_width - 30;
  static constexpr int row_height = 28;
  static constexpr Mark arrival{Shape::dot, "response"};

  /// Leaves room for a close that the timer only just beat.
  static Timestamp last_time(const AuctionDetail& detail) {
    const StoredAuction& auction = detail.auction;
    Timestamp last = std::max(auction.end, auction.start + auction.timer);
    for (const StoredSighting& sighting : detail.sightings) last = std::max(last, sighting.time);
    return auction.series_close <= last + auction.timer ? std::max(last, auction.series_close) : last;
  }

  void begin_row(std::string_view style, std::string_view label) {
    y_ += row_height;
    marks_ += draw_text(style, {0, y_ + 4}, Anchor::start, fitted(label, left - 24));
    marks_ += draw_line("", {left, y_}, {right, y_});
  }

  void draw_timer() {
    const Timestamp due = auction_.start + auction_.timer;
    begin_row("strong", "Timer of " + format_milliseconds(auction_.timer));
    marks_ += draw_area("ran", {left, y_ - 8}, {x_(auction_.end), y_ + 8});
    legend_ +=
        legend_entry({Shape::area, "ran"}, "Open for " + format_milliseconds(auction_.end - auction_.start));
    if (auction_.end_reason == EndReason::timer || auction_.end >= due) return;
    marks_ += draw_area("lost", {x_(auction_.end), y_ - 8}, {x_(due), y_ + 8});
    legend_ += legend_entry({Shape::area, "lost"},
                            fmt::format("{} cut off by the {}", format_milliseconds(due - auction_.end),
                                        name(auction_.end_reason)));
  }

  void draw_response(const StoredResponse& response) {
    const std::string terms = fmt::format("{} {} at {}", name(response.side), number(response.size),
                                          response.price ? to_string(*response.price) : "the market");
    const std::string member = response.member.empty() ? "Unnamed" : fitted(response.member, 84);
    begin_row("", fmt::format("{}: {}", member, terms));
    const int until = x_(response.withdrawn.value_or(auction_.end));
    marks_ += draw_line("standing", {x_(response.time), y_}, {until, y_});
    marks_ += draw_point(arrival, {x_(response.time), y_},
                         "after " + format_milliseconds(response.time - auction_.start));
    if (response.withdrawn) marks_ += draw_text("value", {until, y_ - 7}, Anchor::middle, "withdrawn");
  }

  void draw_sightings() {
    constexpr Mark notice{Shape::diamond, "notice"};
    constexpr Mark print{Shape::dot, "execution"};
    if (detail_.sightings.empty()) return;
    begin_row("", "On the feeds");
    for (const StoredSighting& sighting : detail_.sightings) {
      marks_ += draw_point(
          sighting.role == "notice" ? notice : print, {x_(sighting.time), y_},
          fmt::format("{} on {} at {}", sighting.role, feed_title(sighting.feed), clock_time(sighting.time)));
    }
    for (const auto& [role, mark] : {std::pair{"notice", notice}, {"print", print}}) {
      if (std::ranges::count(detail_.sightings, role, &StoredSighting::role) > 0)
        legend_ += legend_entry(mark, capitalised(role));
    }
  }

  void draw_close(int bottom) {
    const Timestamp close = auction_.series_close;
    if (close < x_.least || close > x_.most) return;
    marks_ += draw_line("close", {x_(close), 20}, {x_(close), bottom});
    marks_ += draw_text("strong", {std::min(x_(close), right - 20), 13}, Anchor::middle,
                        "Close, " + clock_time(close));
  }

  const AuctionDetail& detail_;
  const StoredAuction& auction_;
  TimeScale x_;
  /// The middle of the last row.
  int y_ = 10;
  Markup marks_;
  Markup legend_;
};

}  // namespace

Markup response_chart(const AuctionDetail& detail) { return ResponseChart(detail).draw(); }

}  // namespace tapewatch::viewer
