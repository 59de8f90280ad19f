#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/event.hpp"

namespace tapewatch {

/// Where the day's data is known to be incomplete. A gap shows only when its channel's next message
/// arrives, so the answers are final only at the end of the day.
class FeedHealth {
 public:
  struct ChannelGap {
    Feed feed = Feed::events;
    ChannelId channel = 0;
    Gap gap;
    /// The first message after it.
    Timestamp until;
    Source source;
  };

  /// How many of a series' judged prints found its book crossed.
  struct CrossedBook {
    std::int64_t prints = 0;
    std::int64_t crossed = 0;
  };

  void note(const Event& event);
  void note_feed(Feed feed) { feeds_ |= 1U << static_cast<unsigned>(feed); }
  void note_market_data(Timestamp time) { last_market_data_ = std::max(last_market_data_, time); }

  void note_activity(Timestamp time) { first_activity_ = std::min(first_activity_, time); }
  /// The same for quotes that came in a batch, the last at `time`.
  void note_quotes(Feed feed, Timestamp time);

  void note_home_print(const std::string& underlying) { home_printed_.insert(underlying); }
  /// The inputs would announce this class's auctions. AIS has a channel for each range of underlyings, and a
  /// capture may hold only some.
  void note_announced(const std::string& underlying) { announced_.insert(underlying); }
  /// For a print of the regular session that is neither late nor a cancel.
  void note_home_trade(const std::string& underlying, Timestamp time) {
    last_home_trades_[underlying] = time;
  }
  /// For a book that is crossed so often that quotes must be missing.
  void note_crossed_book(const Instrument& series, CrossedBook book) {
    crossed_books_[to_string(series)] = book;
  }

  /// A gap on the channel that overlaps the time from `from` to `to`.
  std::optional<ChannelGap> gap_within(ChannelId channel, Timestamp from, Timestamp to) const;
  /// The same on any channel of a feed.
  std::optional<ChannelGap> gap_within(Feed feed, Timestamp from, Timestamp to) const;

  /// Whether any event has come from this feed so far.
  bool has_feed(Feed feed) const { return (feeds_ >> static_cast<unsigned>(feed) & 1U) != 0; }

  /// The last quote, print or notice so far, in any class, including those of other shards.
  Timestamp last_market_data() const { return last_market_data_; }
  /// The last quote of a vendor's file. Its prints are in another file, which may go on for longer.
  Timestamp last_vendor_quote() const { return last_vendor_quote_; }
  bool has_quotes() const { return has_quotes_; }
  /// The first quote, print, notice or message of a member. `never` before there is one.
  Timestamp first_activity() const { return first_activity_; }
  /// The same of any kind of event.
  Timestamp last_event() const { return std::max(last_event_, last_market_data_); }

  /// Whether the inputs show auction notices, on AIS or in an event file.
  bool has_notices() const { return has_notices_ || has_feed(Feed::ais); }

  bool has_home_prints_in(const std::string& underlying) const { return home_printed_.contains(underlying); }
  bool has_notices_in(const std::string& underlying) const { return announced_.contains(underlying); }
  /// The epoch if there was none.
  Timestamp last_home_trade_in(const std::string& underlying) const;
  bool has_reports_for(const std::string& member) const { return reported_to_.contains(member); }
  std::optional<CrossedBook> crossed_book(const Instrument& series) const;

 private:
  std::map<ChannelId, std::vector<ChannelGap>> gaps_;
  unsigned feeds_ = 0;
  Timestamp last_market_data_;
  Timestamp last_event_;
  bool has_notices_ = false;
  bool has_quotes_ = false;
  std::unordered_set<std::string> home_printed_;
  std::unordered_set<std::string> reported_to_;
  std::map<std::string, CrossedBook> crossed_books_;
  Timestamp last_vendor_quote_;
  Timestamp first_activity_ = never;
  std::unordered_map<std::string, Timestamp> last_home_trades_;
  std::unordered_set<std::string> announced_;
};

}  // namespace tapewatch
