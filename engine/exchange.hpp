#pragma once

#include <memory>
#include <vector>

#include "engine/market/market_state.hpp"
#include "engine/outcomes.hpp"
#include "engine/response_check.hpp"

namespace tapewatch {

/// The model of the home venue for one trading day: order flow in, outcomes out, by the rulebook.
/// It emits OrderEvent, Collar, Fill, AuctionStarted and Auction, all as modelled.
///
/// For each event the caller runs advance_to(event.time), applies the event to the MarketState, and
/// then calls on_event() and, for a watched series, on_market_change(). The sink must not call back.
class Exchange {
 public:
  /// An order or quote on a book, in the side and sign of the instrument asked about.
  struct Resting {
    TicketRef ticket;
    Side side = Side::buy;
    Price price;
    Quantity size = 0;
    bool displayed = true;
  };

  Exchange(MarketState& market, OutcomeSink& sink, ResponseCheck names_other_auction = {});
  ~Exchange();

  /// When advance_to() next has work, or `never`.
  Timestamp next_deadline() const;
  /// Fires the timers due at or before `time`. Time never moves back.
  void advance_to(Timestamp time);

  /// Takes order flow, status changes and the home venue's quotes in strategies, and ignores other events.
  void on_event(const Event& event);
  void on_market_change(SeriesId series, Timestamp time);

  /// The input has ended: running auctions finish on their timers.
  void finish();

  /// Bids and then offers, each best first.
  std::vector<Resting> book(const Instrument& instrument) const;
  /// That side of a maker's quote, or null if it is not on the book.
  TicketRef standing_quote(const Instrument& instrument, const std::string& member, Side side) const;

  // Corrections from the record. Each does nothing where it does not apply, and none emits a fill
  // for the correction itself.

  /// The order traded this much more than the model thinks.
  void adopt_fill(const TicketRef& ticket, Quantity size);
  /// The order traded this much less, so the size goes back on the book if the order can rest there
  /// without meeting a known order, or else on up its cLEP. One that finished over four times `input.link_ms`
  /// ago stays so.
  void undo_fill(const TicketRef& ticket, Quantity size);
  /// The exchange announced another price, in the order's own sign, for the cLEP that it has just started.
  void adopt_clep_price(const TicketRef& ticket, Price price);
  /// The exchange rejected or cancelled an order that the model still holds.
  void adopt_removal(const TicketRef& ticket);
  /// The exchange accepted an order that the model rejected. It enters now, and may trade.
  void adopt_acceptance(const TicketRef& ticket);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
