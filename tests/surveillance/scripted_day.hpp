#pragma once

#include <memory>
#include <string>
#include <vector>

#include "surveillance/surveillance.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::scripted {

using namespace std::chrono_literals;
using Lines = std::vector<std::string>;

inline constexpr Date wednesday = 2023y / 3 / 15;
inline constexpr Venue home = Venue::emerald;
inline constexpr Venue cboe = Venue::cboe;
inline constexpr Venue box{'B'};
inline constexpr ChannelId series_line = 1;
inline constexpr ChannelId other_line = 2;

/// From 10:00, and back from 16:00.
Timestamp at(Duration offset);
Timestamp before_close(Duration time_left);

Instrument call_50();
Instrument call_55();
/// B 1 call_50 / S 1 call_55
Instrument vertical();

/// A buyer's price as it is, and for a seller its mirror image about 1.20.
Price mirrored(Side side, Price buyers_price);

TicketRef ticket_for(Order order, Timestamp received, TicketRole role = TicketRole::order,
                     std::optional<CrossMechanism> cross = std::nullopt);

std::vector<Evidence> with_role(const Alert& alert, std::string_view role);

/// Drives a Surveillance as the replay does, from events and outcomes given in order of time. Each
/// event is the next record of input 0.
class ScriptedDay : private FindingSink {
 public:
  /// May be changed until the first event.
  Settings settings;
  /// What the model would have on the home book.
  std::vector<Exchange::Resting> home_book;

  Sighting event(Timestamp time, EventBody body, Feed feed = Feed::opra, ChannelId channel = series_line);
  void outcome(Timestamp delivered, const Outcome& outcome);
  void quote(Timestamp time, const Instrument& series, Venue venue, Price bid, Price ask);
  /// Two messages lost between `since` and `time`.
  void gap(Timestamp since, Timestamp time, Feed feed = Feed::opra, ChannelId channel = series_line);

  /// Ends the day with a last quote, in another class.
  void finish(Timestamp last_quote = before_close(-1h));

  /// "iso_trade_through BD1 high", with "-" for no member.
  Lines alert_lines() const;
  const Alert& only_alert() const;

  std::vector<TradeThrough> throughs;
  /// With those sent again merged, as the store merges them.
  std::vector<Alert> alerts;
  std::vector<AuctionProfile> profiles;
  Lines unserved;
  PrintTotals totals;

 private:
  void advance_to(Timestamp time);
  void on_finding(Finding&& finding) override;
  void on_print_totals(const PrintTotals& given) override { totals = given; }

  std::unique_ptr<MarketState> market_;
  std::unique_ptr<Surveillance> surveillance_;
  Timestamp now_;
  std::uint64_t records_ = 0;
};

}  // namespace tapewatch::scripted
