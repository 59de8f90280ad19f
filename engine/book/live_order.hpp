#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/book/bounds.hpp"
#include "engine/book/tier.hpp"
#include "engine/outcomes.hpp"

namespace tapewatch::matching {

class Matcher;

/// Counts arrivals. Only the order of two values means anything.
using Sequence = std::uint64_t;

/// What an open order is waiting for.
enum class Standing : std::uint8_t {
  /// Nothing but a contra order.
  none,
  /// Its first chance to trade: it came while its instrument was stopped or being auctioned.
  deferred,
  /// A move in the away price, icEBBO or ixABBO that holds it short of its limit.
  managed,
  /// A cLEP auction, at its collar.
  capped,
  /// The end of the auction, off the book.
  in_auction
};

enum class Display : std::uint8_t { shown, hidden };

/// An accepted order, half of a cross or side of a quote. Its side and prices are those of its
/// book, which for a strategy is the canonical form; own() converts to the ticket's and back.
class LiveOrder {
 public:
  /// Not for a quote, which is a QuoteSide.
  explicit LiveOrder(TicketRef ticket) { set_ticket(std::move(ticket)); }
  void set_ticket(TicketRef ticket);

  /// These two make a quote write its ticket. The rest do not.
  const TicketRef& ticket() const {
    if (!ticket_) write_ticket();
    return ticket_;
  }
  const Order& terms() const { return ticket()->order; }

  bool has_ticket(const Ticket& ticket) const { return ticket_.get() == &ticket; }
  const Instrument& instrument() const;
  TimeInForce tif() const { return tif_; }
  std::optional<ChannelId> session() const { return session_; }
  std::uint8_t mask() const { return mask_; }
  bool has(OrderFlag flag) const { return flags_.has(flag); }
  bool is_quote() const { return is_quote_; }
  bool is_paired() const { return is_paired_; }
  bool is_response() const { return tif_ == TimeInForce::aoc; }
  bool is_immediate() const { return tif_ == TimeInForce::ioc; }

  Price own(Price price) const { return reversed ? -price : price; }
  PriceRange own(const PriceRange& range) const { return reversed ? for_reversed_legs(range) : range; }

  // What only a complex order uses comes first, so that the rest lies together with a QuoteSide's own.

  Bound collar;
  Bound temporary_collar;
  /// The first auction of the cLEP ladder that it is on, and how many it has started.
  std::string ladder_id;
  int ladder_steps = 0;
  /// The record shows that it did not leg when the model did, so the model does not try again.
  bool legging_refuted = false;
  bool reversed = false;

  Matcher* matcher = nullptr;
  Bound limit;
  Quantity open = 0;
  Quantity filled = 0;
  Sequence sequence = 0;
  /// When it last became more aggressive. Of two orders that cross, the later one takes.
  Sequence priced_at = 0;
  /// Absent while it is off the book.
  std::optional<Price> book_price;
  /// The price in its last `posted` event.
  std::optional<Price> reported_price;
  /// When `open` reached zero.
  Timestamp ended;
  Side side = Side::buy;
  Tier tier = Tier::professional;
  Standing standing = Standing::none;
  Display display = Display::shown;
  /// Cancelled or expired, so that no correction may bring it back.
  bool withdrawn = false;

 protected:
  LiveOrder() = default;

  // As its ticket has them, or will.
  bool is_quote_ = false;
  bool is_paired_ = false;
  TimeInForce tif_ = TimeInForce::day;
  std::uint8_t mask_ = 0;
  std::optional<ChannelId> session_;
  OrderFlags flags_;
  /// Null only for a quote.
  mutable TicketRef ticket_;

 private:
  void write_ticket() const;
};

using OrderList = std::vector<LiveOrder*>;

}  // namespace tapewatch::matching
