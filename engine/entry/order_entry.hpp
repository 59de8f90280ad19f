#pragma once

#include <deque>

#include "engine/entry/matchers.hpp"
#include "engine/entry/order_index.hpp"
#include "engine/entry/quote_forecast.hpp"
#include "engine/name_table.hpp"

namespace tapewatch::matching {

/// See Ticket.
inline std::optional<ChannelId> session_of(const Event& event) {
  return event.feed == Feed::fix ? std::optional(event.channel) : std::nullopt;
}

/// New orders, crosses and quotes: each becomes a ticket, is checked, and goes to its matcher or is refused.
class OrderEntry {
 public:
  OrderEntry(VenueDay& day, Matchers& matchers, OrderIndex& index)
      : day_(day), matchers_(matchers), index_(index) {}

  void take(const Order& order, const Event& event);
  void take(const Cross& cross, const Event& event);
  void take(const MakerQuote& quote, const Event& event);

  /// Gives the order its place in time and reports it as accepted. The caller enters it.
  LiveOrder& accept(LiveOrder&& order);
  LiveOrder& accept(LiveOrder&& order, Ruling ruling);
  void reject(const TicketRef& ticket, Ruling ruling);
  /// Starts the PRIME or cPRIME of this agency order after all, if the market alone made the model reject it
  /// and it would still be running.
  void overrule_rejection(const Ticket& agency);

 private:
  using Destination = std::variant<Listing, Ruling>;

  std::shared_ptr<Ticket> ticket_for(const Order& order, TicketRole role, const Event& event,
                                     const Destination& destination);

  struct CheckedCross {
    LiveOrder agency;
    std::vector<LiveOrder> contras;
  };

  /// Null, having rejected the quote, if it has none.
  SeriesMatcher* matcher_for(const MakerQuote& quote, const Event& event);
  StandingQuote& standing_quote(SeriesMatcher& matcher, const std::string& maker);
  void enter(CheckedCross cross, const Ruling& ruling);

  VenueDay& day_;
  Matchers& matchers_;
  OrderIndex& index_;
  NameTable makers_;
  QuoteForecast forecast_;
  /// Those that overrule_rejection() could be asked for.
  std::deque<CheckedCross> rejected_crosses_;
};

}  // namespace tapewatch::matching
