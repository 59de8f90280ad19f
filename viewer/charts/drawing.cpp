#include "viewer/charts/drawing.hpp"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "model/names.hpp"
#include "model/text.hpp"

namespace tapewatch::viewer {
namespace {

constexpr int pixels_per_character = 6;

std::int64_t distance_between(Timestamp from, Timestamp to) { return (to - from).count(); }
std::int64_t distance_between(Price from, Price to) { return (to - from).units(); }

/// The multiples within a range of the smallest step that gives at most ten: `finest` times 1, 2, 5, 10...
std::vector<std::int64_t> round_ticks(std::int64_t least, std::int64_t most, std::int64_t finest) {
  constexpr std::int64_t most_ticks = 10;
  std::int64_t step = finest;
  for (int turn = 0; (most - least) / step >= most_ticks; ++turn)
    step = turn % 3 == 1 ? step / 2 * 5 : step * 2;
  std::vector<std::int64_t> ticks;
  for (std::int64_t tick = least / step * step; tick <= most; tick += step) {
    if (tick >= least) ticks.push_back(tick);
  }
  return ticks;
}

Markup draw_sample(Mark mark) {
  switch (mark.shape) {
    case Shape::line:
      return draw_line(mark.style, {1, 7}, {23, 7});
    case Shape::upright:
      return draw_line(mark.style, {12, 1}, {12, 13});
    case Shape::area:
      return draw_area(mark.style, {1, 2}, {23, 12});
    default:
      return draw_point(mark, {12, 7}, "");
  }
}

}  // namespace

template <typename Value>
int Scale<Value>::operator()(Value value) const {
  if (most <= least) return (first_pixel + last_pixel) / 2;
  std::int64_t part = distance_between(least, std::clamp(value, least, most));
  std::int64_t whole = distance_between(least, most);
  // Keeps the product below from overflowing, at a cost of far less than a pixel.
  for (; whole > std::int64_t{1} << 40; whole /= 2) part /= 2;
  return first_pixel + static_cast<int>(part * (last_pixel - first_pixel) / whole);
}

template struct Scale<Timestamp>;
template struct Scale<Price>;

Markup draw_line(std::string_view style, Point from, Point to) {
  return Tag("line", style).set("x1", from.x).set("y1", from.y).set("x2", to.x).set("y2", to.y)();
}

Markup draw_area(std::string_view style, Point from, Point to) {
  return Tag("rect", style)
      .set("x", std::min(from.x, to.x))
      .set("y", std::min(from.y, to.y))
      .set("width", std::abs(to.x - from.x))
      .set("height", std::abs(to.y - from.y))();
}

Markup draw_point(Mark mark, Point at, std::string_view tooltip) {
  const Markup title = tooltip.empty() ? Markup() : Tag("title")(tooltip);
  if (mark.shape == Shape::dot)
    return Tag("circle", mark.style).set("cx", at.x).set("cy", at.y).set("r", 5)(title);
  return Tag("path", mark.style).set("d", fmt::format("M{} {}l6 6-6 6-6-6z", at.x, at.y - 6))(title);
}

Markup draw_text(std::string_view style, Point at, Anchor anchor, std::string_view text) {
  constexpr auto anchors = names("start", "middle", "end");
  return Tag("text", style)
      .set("x", at.x)
      .set("y", at.y)
      .set("text-anchor", anchors[static_cast<std::size_t>(anchor)])(text);
}

int text_width(std::string_view text) { return static_cast<int>(text.size()) * pixels_per_character; }

std::string fitted(std::string_view text, int pixels) {
  std::string label = printable(text);
  if (text_width(label) <= pixels) return label;
  std::size_t end = 0;
  while (text_width(label.substr(0, end + 2)) < pixels) end += utf8_character_length(label.substr(end));
  return label.substr(0, end) + "…";
}

Markup draw_time_axis(const TimeScale& scale, Timestamp zero, int y) {
  constexpr Duration finest = std::chrono::microseconds(1);
  Markup axis = draw_line("riser", {scale.first_pixel, y}, {scale.last_pixel, y});
  for (const std::int64_t tick :
       round_ticks((scale.least - zero).count(), (scale.most - zero).count(), finest.count())) {
    const int x = scale(zero + Duration(tick));
    const std::string sign = tick > 0 ? "+" : tick < 0 ? "−" : "";
    axis += draw_line("riser", {x, y}, {x, y + 4});
    axis +=
        draw_text("soft", {x, y + 17}, Anchor::middle, sign + format_milliseconds(Duration(std::abs(tick))));
  }
  return axis;
}

Markup draw_price_axis(const PriceScale& scale, int left, int right) {
  Markup axis;
  for (const std::int64_t tick :
       round_ticks(scale.least.units(), scale.most.units(), Price::units_per_cent)) {
    const Price price = Price::from_units(tick);
    axis += draw_line("", {left, scale(price)}, {right, scale(price)});
    axis += draw_text("soft", {left - 8, scale(price) + 4}, Anchor::end, to_string(price));
  }
  return axis;
}

Markup legend_entry(Mark mark, std::string_view meaning) {
  return Tag("span")(
      Tag("svg", "chart").set("viewBox", "0 0 24 14").set("aria-hidden", "true")(draw_sample(mark)), meaning);
}

Markup chart_figure(std::string_view description, int height, const Markup& drawing, const Markup& legend,
                    const Markup& caption) {
  return Tag("figure")(Tag("svg", "chart")
                           .set("viewBox", fmt::format("0 0 {} {}", chart_width, height))
                           .set("role", "img")
                           .set("aria-label", description)(drawing),
                       Tag("figcaption")(Tag("div", "legend")(legend), caption));
}

}  // namespace tapewatch::viewer
