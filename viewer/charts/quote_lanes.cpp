#include "viewer/charts/quote_lanes.hpp"

#include <algorithm>
#include <set>

namespace tapewatch::viewer {
namespace {

QuoteLane& lane_of(SeriesLanes& series, Venue venue) {
  const auto known = std::ranges::find(series.lanes, venue, &QuoteLane::venue);
  return known != series.lanes.end() ? *known : series.lanes.emplace_back(QuoteLane{venue});
}

/// Each quote stands until its venue's next row, or the end of the window.
void begin_span(SeriesLanes& series, const StoredEvidence& row, const std::optional<Bbo>& quote) {
  std::vector<QuoteSpan>& spans = lane_of(series, *row.venue).spans;
  const Timestamp from = std::max(row.time, series.from);
  if (!spans.empty()) spans.back().to = from;
  if (!spans.empty() && spans.back().from == series.from && from == series.from) spans.pop_back();
  spans.push_back({from, series.to, quote});
}

void add_to_lanes(SeriesLanes& series, const StoredEvidence& row) {
  if (row.instrument != series.instrument || !row.venue || row.time > series.to) return;
  if (row.role == "quote") begin_span(series, row, row.quote);
  if (row.role == "omitted") begin_span(series, row, std::nullopt);
  if ((row.role != "execution" && row.role != "sweep") || !row.price || row.time < series.from) return;
  QuoteLane& lane = lane_of(series, *row.venue);
  lane.prints.push_back(row);
  if (row.role != "execution") return;
  lane.role = LaneRole::executed;
  if (!series.price) series.price = row.price;
}

SeriesLanes arrange_series(const AlertDetail& detail, SeriesLanes series) {
  for (const StoredEvidence& row : detail.evidence) add_to_lanes(series, row);
  for (const TradeThrough& through : detail.trade_throughs) {
    lane_of(series, through.nbbo_only ? Venue::nbbo : through.away_venue).role = LaneRole::traded_through;
  }
  // An ISO PRIME is judged at its start price, whatever it then trades at.
  if (!detail.trade_throughs.empty()) series.price = detail.trade_throughs.front().price;
  std::ranges::sort(series.lanes, {},
                    [](const QuoteLane& lane) { return std::pair(lane.role, to_string(lane.venue)); });
  return series;
}

}  // namespace

std::vector<SeriesLanes> quote_lanes(const AlertDetail& detail) {
  std::optional<Timestamp> from;
  std::optional<Timestamp> to;
  std::set<std::string> quoted;
  for (const StoredEvidence& row : detail.evidence) {
    if (row.role == "window_start" && !from) from = row.time;
    if (row.role == "window_end") to = row.time;
    if (row.role == "quote") quoted.insert(row.instrument);
  }
  std::vector<SeriesLanes> all;
  if (!from || !to) return all;
  all.reserve(quoted.size());
  for (const std::string& instrument : quoted)
    all.push_back(arrange_series(detail, {instrument, *from, *to}));
  return all;
}

}  // namespace tapewatch::viewer
