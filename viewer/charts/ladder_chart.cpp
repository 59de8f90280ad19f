#include "viewer/charts/ladder_chart.hpp"

#include <algorithm>
#include <set>
#include <span>

#include <fmt/core.h>

#include "viewer/charts/drawing.hpp"
#include "viewer/html/widgets.hpp"

namespace tapewatch::viewer {
namespace {

constexpr int ladder_left = 70;
constexpr int ladder_right = chart_width - 30;
constexpr int ladder_bottom = 220;
constexpr Mark implied_collar_mark{Shape::diamond, "implied"};

using Rungs = std::span<const StoredAuction>;

Rungs rungs_to_draw(const AuctionDetail& detail) {
  constexpr std::ptrdiff_t most = 12;
  const Rungs all = detail.ladder;
  if (std::ssize(all) <= most) return all;
  const std::ptrdiff_t own = std::ranges::find(all, detail.auction.row, &StoredAuction::row) - all.begin();
  return {all.begin() + std::clamp<std::ptrdiff_t>(own - most / 2, 0, std::ssize(all) - most), most};
}

PriceScale ladder_scale(Rungs rungs) {
  std::set<Price> prices;
  for (const StoredAuction& rung : rungs) {
    for (const std::optional<Price>& price :
         {rung.national.bid, rung.national.ask, rung.implied_collar, {rung.start_price}}) {
      if (price) prices.insert(*price);
    }
  }
  const Price margin = std::max((*prices.rbegin() - *prices.begin()) / 8, 1_cents);
  return {*prices.begin() - margin, *prices.rbegin() + margin, ladder_bottom, 10};
}

Markup draw_national_market(const PriceRange& market, const PriceScale& y, int from, int to) {
  Markup marks;
  if (market.bid && market.ask) marks += draw_area("spread", {from, y(*market.bid)}, {to, y(*market.ask)});
  for (const Side side : both_sides) {
    if (!market[side]) continue;
    const int at = y(*market[side]);
    marks += draw_line("bid", {from, at}, {to, at});
    marks += draw_text("value", {from + 3, at + (side == Side::buy ? 13 : -5)}, Anchor::start,
                       (side == Side::buy ? "cNBB " : "cNBO ") + to_string(*market[side]));
  }
  return marks;
}

Markup draw_rung(const StoredAuction& rung, const PriceScale& y, int from, int to) {
  const int at = y(rung.start_price);
  const int middle = (from + to) / 2;
  Markup marks = join(
      draw_national_market(rung.national, y, from + 2, to - 2), draw_line("collar", {from, at}, {to, at}),
      draw_text("value strong", {to - 4, at - 6}, Anchor::end, to_string(rung.start_price)),
      draw_text("soft", {middle, ladder_bottom + 31}, Anchor::middle, number(rung.filled) + " filled"));
  if (rung.implied_collar) {
    marks +=
        draw_point(implied_collar_mark, {middle, y(*rung.implied_collar)}, to_string(*rung.implied_collar));
  }
  return marks;
}

}  // namespace

Markup ladder_chart(const AuctionDetail& detail) {
  const Rungs rungs = rungs_to_draw(detail);
  if (rungs.empty()) return {};
  const PriceScale y = ladder_scale(rungs);
  const int width = (ladder_right - ladder_left) / static_cast<int>(rungs.size());

  Markup marks = draw_price_axis(y, ladder_left, ladder_right);
  int from = ladder_left;
  Price before = rungs.front().start_price;
  for (const StoredAuction& rung : rungs) {
    marks += draw_line("collar", {from, y(before)}, {from, y(rung.start_price)});
    marks += draw_rung(rung, y, from, from + width);
    marks += draw_text(rung.row == detail.auction.row ? "strong" : "", {from + width / 2, ladder_bottom + 17},
                       Anchor::middle, fmt::format("Step {}", rung.step));
    from += width;
    before = rung.start_price;
  }

  Markup legend = join(legend_entry({Shape::line, "collar"}, "Price of the step"),
                       legend_entry({Shape::area, "spread"}, "cNBBO at its start"));
  if (std::ranges::any_of(rungs, [](const StoredAuction& rung) { return rung.implied_collar.has_value(); })) {
    legend += legend_entry(implied_collar_mark, "Collar that the cNBBO implies");
  }
  const std::string caption =
      rungs.size() < detail.ladder.size()
          ? fmt::format("Only {} of the {} steps are drawn.", rungs.size(), detail.ladder.size())
          : "";
  return chart_figure("The collar ladder against the cNBBO", ladder_bottom + 38, marks, legend, caption);
}

}  // namespace tapewatch::viewer
