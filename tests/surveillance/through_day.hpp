#pragma once

#include "tests/surveillance/scripted_day.hpp"

namespace tapewatch::scripted {

inline constexpr Venue phlx{'X'};

/// One series, scripted from a buyer's side. For a seller every price is mirrored, so an offer
/// becomes a bid. It opens with CBOE offering 50 at 1.18 since five seconds before 10:00.
class ThroughDay : public ScriptedDay {
 public:
  explicit ThroughDay(Side side, Settings chosen = {}) : side_(side) {
    settings = std::move(chosen);
    offer(-5s, cboe, 118_cents);
  }

  Quote quote_of(Venue venue, Price bid, Price ask, Quantity size = 50) const {
    Quote quote{call_50(), venue};
    quote.sides[side_] = Level{mirrored(side_, bid), size};
    quote.sides[opposite(side_)] = Level{mirrored(side_, ask), size};
    return quote;
  }

  void offer(Duration time, Venue venue, Price price, Quantity size = 50) {
    event(at(time), quote_of(venue, 110_cents, price, size));
  }

  Trade trade_of(Venue venue, Price price, Quantity size, char type) const {
    return {call_50(), venue, mirrored(side_, price), size, type};
  }

  Sighting print(Duration time, Venue venue, Price price, Quantity size = 10, char type = 'S') {
    return event(at(time), trade_of(venue, price, size, type));
  }

  Order iso_order(Price limit) const {
    return {"1",
            "BD1",
            Origin::broker_dealer,
            call_50(),
            side_,
            50,
            mirrored(side_, limit),
            TimeInForce::ioc,
            {OrderFlag::iso}};
  }

  Fill fill_of(const TicketRef& order, Duration time, Price price, Quantity size) const {
    return {.time = at(time), .ticket = order, .side = side_, .price = mirrored(side_, price), .size = size};
  }

  /// "CBOE 1.18 0 unswept": the away venue, its price as a buyer sees it, the size swept, the disposition.
  Lines rows() const {
    Lines lines;
    for (const TradeThrough& row : throughs) {
      lines.push_back(to_string(row.away_venue) + " " + to_string(mirrored(side_, row.away_price)) + " " +
                      std::to_string(row.swept_size) + " " + std::string(name(row.disposition)));
    }
    return lines;
  }

 private:
  Side side_;
};

}  // namespace tapewatch::scripted
