#pragma once

#include "model/price.hpp"
#include "model/time.hpp"
#include "viewer/html/markup.hpp"

// Inline SVG in whole pixels, so that no floating point touches a price here either.

namespace tapewatch::viewer {

inline constexpr int chart_width = 1040;

struct Point {
  int x = 0;
  int y = 0;
};

/// Places times or prices along a line of pixels. Values outside its range go to the nearer end.
template <typename Value>
struct Scale {
  Value least;
  Value most;
  int first_pixel = 0;
  int last_pixel = 0;

  int operator()(Value value) const;
};

using TimeScale = Scale<Timestamp>;
using PriceScale = Scale<Price>;

enum class Anchor : std::uint8_t { start, middle, end };
enum class Shape : std::uint8_t { line, upright, area, dot, diamond };

/// A kind of mark: its shape, and its class in the stylesheet.
struct Mark {
  Shape shape = Shape::line;
  std::string_view style;
};

Markup draw_line(std::string_view style, Point from, Point to);
/// Between two opposite corners.
Markup draw_area(std::string_view style, Point from, Point to);
/// A dot or a diamond, with text to show on hovering.
Markup draw_point(Mark mark, Point at, std::string_view tooltip);
Markup draw_text(std::string_view style, Point at, Anchor anchor, std::string_view text);

/// About how many pixels a label takes.
int text_width(std::string_view text);
/// Printable, and cut with an ellipsis if it would be wider than that.
std::string fitted(std::string_view text, int pixels);

/// Round offsets from `zero`, labelled in milliseconds under the line at `y`.
Markup draw_time_axis(const TimeScale& scale, Timestamp zero, int y);
/// Round prices, labelled left of `left`, with rules across to `right`.
Markup draw_price_axis(const PriceScale& scale, int left, int right);

Markup legend_entry(Mark mark, std::string_view meaning);

/// `description` is for those who cannot see the drawing.
Markup chart_figure(std::string_view description, int height, const Markup& drawing, const Markup& legend,
                    const Markup& caption);

}  // namespace tapewatch::viewer
