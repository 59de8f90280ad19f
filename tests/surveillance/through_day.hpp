#pragma once

#include "tests/surveillance/scripted_day.hpp"

namespace tapewatch::scripted {

inline constexpr Venue phlx{'X'};

/// One series, scripted from a buyer's side. For a seller every price is mirrored, so an offer
/// becomes a bid. It opens with CBOE offering 50 at 1.18 since five seconds before 10:00.
class ThroughDay : public ScriptedDay {
 public:
  enum class Opening : std::uint8_t { with_offer, empty };

  explicit ThroughDay(Side side, Settings chosen = {}, Opening opening = Opening::with_offer) : side_(side) {
    settings = std::move(chosen);
    if (opening == Opening::with_offer) offer(-5s, cboe, 118_cents);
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

  /// An ISO that BD1, or another member, sends to another venue. Returns its id.
  std::string route(Duration time, Venue venue, Price limit, Quantity size, const std::string& member = "BD1",
                    TimeInForce tif = TimeInForce::ioc) {
    Order order = iso_order(limit);
    order.tif = tif;
    order.id = "R" + to_string(venue) + to_string(limit) + std::to_string(size);
    order.member = member;
    order.size = size;
    event(at(time), Route{order, venue}, Feed::fix, 7);
    return order.id;
  }

  /// BD1's ISO for 10 at 1.20 reaches the home venue at 10:00. Its fill is known only 100 ms later.
  TicketRef send_iso() {
    Order order = iso_order(120_cents);
    order.size = 10;
    event(at(0ms), order, Feed::fix, 7);
    return ticket_for(order, at(0ms));
  }
  void fill(const TicketRef& order, Basis basis = Basis::observed) {
    Fill filled = fill_of(order, 0ms, 120_cents, 10);
    filled.basis = basis;
    outcome(at(100ms), filled);
  }

  void best_offer(Duration time, std::optional<Venue> venue, Price price, Quantity size = 50,
                  bool sampled = false) {
    Nbbo best{call_50(), quote_of(cboe, 110_cents, price, size).sides, {}, sampled};
    best.venues[opposite(side_)] = venue;
    event(at(time), best);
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
