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
struct LiveOrder {
  TicketRef ticket;
  Matcher* matcher = nullptr;
  bool reversed = false;
  Side side = Side::buy;
  Bound limit;
  Tier tier = Tier::professional;
  Quantity open = 0;
  Quantity filled = 0;
  Sequence sequence = 0;
  /// When it last became more aggressive. Of two orders that cross, the later one takes.
  Sequence priced_at = 0;

  Standing standing = Standing::none;
  /// Absent while it is off the book.
  std::optional<Price> book_price;
  Display display = Display::shown;
  /// The price in its last `posted` event.
  std::optional<Price> reported_price;
  /// When `open` reached zero.
  Timestamp ended;
  /// Cancelled or expired, so that no correction may bring it back.
  bool withdrawn = false;

  /// The record shows that it did not leg when the model did, so the model does not try again.
  bool legging_refuted = false;

  Bound collar;
  Bound temporary_collar;
  /// The first auction of the cLEP ladder that it is on, and how many it has started.
  std::string ladder_id;
  int ladder_steps = 0;

  /// The other side of a maker's quote.
  LiveOrder* other_side = nullptr;

  const Order& terms() const { return ticket->order; }
  bool has(OrderFlag flag) const { return terms().flags.has(flag); }
  bool is_quote() const { return ticket->role == TicketRole::quote; }
  bool is_paired() const { return ticket->cross.has_value(); }
  bool is_response() const { return terms().tif == TimeInForce::aoc; }
  bool is_immediate() const { return terms().tif == TimeInForce::ioc; }

  Price own(Price price) const { return reversed ? -price : price; }
  PriceRange own(const PriceRange& range) const { return reversed ? for_reversed_legs(range) : range; }
};

using OrderList = std::vector<LiveOrder*>;

}  // namespace tapewatch::matching
