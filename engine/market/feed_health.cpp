#include "engine/market/feed_health.hpp"

#include <algorithm>

namespace tapewatch {

namespace {

bool is_housekeeping(const EventBody& body) {
  return std::holds_alternative<SeriesDefinition>(body) || std::holds_alternative<StrategyDefinition>(body) ||
         std::holds_alternative<Status>(body) || std::holds_alternative<Gap>(body) ||
         std::holds_alternative<Bulletin>(body);
}

}  // namespace

void FeedHealth::note(const Event& event) {
  note_feed(event.feed);
  last_event_ = std::max(last_event_, event.time);
  // A stock's quotes must not hide that the options' have stopped.
  if (is_stock_feed(event.feed)) return;
  if (!is_housekeeping(event.body)) note_activity(event.time);
  if (std::holds_alternative<AuctionNotice>(event.body)) has_notices_ = true;
  if (const auto* report = std::get_if<Report>(&event.body)) reported_to_.insert(report->member);
  if (const auto* gap = std::get_if<Gap>(&event.body)) {
    gaps_[event.channel].push_back({event.feed, event.channel, *gap, event.time, event.source});
  } else if (is_quotation(event.body)) {
    note_quotes(event.feed, event.time);
  } else if (std::holds_alternative<Trade>(event.body) || std::holds_alternative<AuctionNotice>(event.body)) {
    note_market_data(event.time);
  }
}

std::optional<FeedHealth::CrossedBook> FeedHealth::crossed_book(const Instrument& series) const {
  const auto listed = crossed_books_.find(to_string(series));
  return listed == crossed_books_.end() ? std::nullopt : std::optional(listed->second);
}

Timestamp FeedHealth::last_home_trade_in(const std::string& underlying) const {
  const auto listed = last_home_trades_.find(underlying);
  return listed == last_home_trades_.end() ? Timestamp{} : listed->second;
}

void FeedHealth::note_quotes(Feed feed, Timestamp time) {
  note_feed(feed);
  note_market_data(time);
  note_activity(time);
  has_quotes_ = true;
  if (is_vendor(feed)) last_vendor_quote_ = std::max(last_vendor_quote_, time);
}

std::optional<FeedHealth::ChannelGap> FeedHealth::gap_within(ChannelId channel, Timestamp from,
                                                             Timestamp to) const {
  const auto listed = gaps_.find(channel);
  if (listed == gaps_.end()) return std::nullopt;
  const std::vector<ChannelGap>& gaps = listed->second;
  // A gap that ends with the message at `from` lies before it: that message arrived.
  const auto first = std::partition_point(gaps.begin(), gaps.end(),
                                          [&](const ChannelGap& gap) { return gap.until <= from; });
  if (first == gaps.end() || first->gap.since > to) return std::nullopt;
  return *first;
}

std::optional<FeedHealth::ChannelGap> FeedHealth::gap_within(Feed feed, Timestamp from, Timestamp to) const {
  std::optional<ChannelGap> earliest;
  for (const auto& [channel, gaps] : gaps_) {
    if (gaps.front().feed != feed) continue;
    const auto gap = gap_within(channel, from, to);
    if (gap && (!earliest || gap->until < earliest->until)) earliest = gap;
  }
  return earliest;
}

}  // namespace tapewatch
