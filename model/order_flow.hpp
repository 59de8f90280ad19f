#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "model/instrument.hpp"
#include "model/venue.hpp"

// Events that members send: to the home venue, but for a Route. Empty text is an absent field.

namespace tapewatch {

enum class Origin : std::uint8_t {
  priority_customer,
  customer,
  firm,
  broker_dealer,
  market_maker,
  away_market_maker
};
constexpr auto names_of(Origin /*unused*/) {
  return names("priority_customer", "customer", "firm", "broker_dealer", "market_maker", "away_market_maker");
}

enum class TimeInForce : std::uint8_t { day, gtc, ioc, aoc, opening };
constexpr auto names_of(TimeInForce /*unused*/) { return names("day", "gtc", "ioc", "aoc", "opening"); }

enum class StockMark : std::uint8_t { long_sale, short_sale, short_exempt };
constexpr auto names_of(StockMark /*unused*/) { return names("long", "short", "short_exempt"); }

enum class OrderFlag : std::uint8_t {
  iso,
  aoa,
  aoao,
  attributable,
  equote,
  post_only,
  ixabbo,
  no_leg,
  last_priority,
  auto_match
};
constexpr auto names_of(OrderFlag /*unused*/) {
  return names("iso", "aoa", "aoao", "attributable", "equote", "post_only", "ixabbo", "no_leg",
               "last_priority", "auto_match");
}

class OrderFlags {
 public:
  constexpr OrderFlags() = default;
  constexpr OrderFlags(std::initializer_list<OrderFlag> flags) {
    for (const OrderFlag flag : flags) set(flag);
  }

  constexpr bool has(OrderFlag flag) const { return (bits_ & bit(flag)) != 0; }
  constexpr void set(OrderFlag flag) { bits_ |= bit(flag); }
  bool operator==(const OrderFlags&) const = default;

 private:
  static constexpr unsigned bit(OrderFlag flag) { return 1U << static_cast<unsigned>(flag); }

  unsigned bits_ = 0;
};

/// "iso post_only"
std::string to_string(OrderFlags flags);

/// An order is known by its member and its id together.
struct Order {
  std::string id;
  std::string member;
  Origin origin = Origin::broker_dealer;
  Instrument instrument;
  Side side = Side::buy;
  Quantity size = 0;
  /// Absent for a market order.
  std::optional<Price> price;
  TimeInForce tif = TimeInForce::day;
  OrderFlags flags;
  std::optional<StockMark> stock_mark;
  std::string auction_id;
  std::string account;

  bool operator==(const Order&) const = default;
};

/// An order that a member sent to another venue. The home venue's book never sees it.
struct Route {
  Order order;
  Venue venue{};

  bool operator==(const Route&) const = default;
};

enum class CrossMechanism : std::uint8_t { prime, customer_cross, qcc };
constexpr auto names_of(CrossMechanism /*unused*/) { return names("prime", "customer_cross", "qcc"); }

/// One party's part of an order in a cross.
struct CrossAllocation {
  Quantity size = 0;
  Origin origin = Origin::broker_dealer;
  std::string member;

  bool operator==(const CrossAllocation&) const = default;
};

/// An agency order paired with a contra order for the same size and price.
struct Cross {
  Order agency;
  CrossMechanism mechanism = CrossMechanism::prime;
  std::string contra_id;
  std::string contra_member;
  Origin contra_origin = Origin::broker_dealer;
  /// How far an auto-matching initiator goes. Absent: to any price.
  std::optional<Price> auto_match_price;

  /// Each is empty unless its order is divided among several parties, and then adds up to the size. The
  /// origins above, and `contra_member`, are those of the largest part.
  std::vector<CrossAllocation> allocations;
  std::vector<CrossAllocation> contra_allocations;

  bool operator==(const Cross&) const = default;
};

/// A market maker's standing quote on the home venue. An absent side stays as it was, and a side
/// of size zero is withdrawn.
struct MakerQuote {
  std::string member;
  Instrument instrument;
  Bbo sides;
  bool post_only = false;
  /// Bits that its maker chose, by which a mass cancel can pick it out.
  std::uint8_t mask = 0;

  bool operator==(const MakerQuote&) const = default;
};

struct Cancel {
  std::string id;
  /// May be absent when only one member has used the id.
  std::string member;
  /// The other venue that its order went to, where the message says.
  std::optional<Venue> routed_to;

  bool operator==(const Cancel&) const = default;
};

/// What is absent stays as it was. The price is in the order's own sign, and the size is its new
/// total, including what has filled.
struct Replace {
  std::string id;
  std::string member;
  std::string new_id;
  std::optional<Price> price;
  std::optional<Quantity> size;
  /// As for a Cancel.
  std::optional<Venue> routed_to;

  /// It becomes a market order, and so has no price.
  bool to_market = false;

  bool operator==(const Replace&) const = default;
};

/// `quotes` covers standing quotes and eQuotes, simple and complex. `standing_quotes` spares eQuotes.
enum class MassCancelScope : std::uint8_t {
  orders,
  day_orders,
  gtc_orders,
  quotes,
  simple_quotes,
  complex_quotes,
  standing_quotes
};
constexpr auto names_of(MassCancelScope /*unused*/) {
  return names("orders", "day_orders", "gtc_orders", "quotes", "simple_quotes", "complex_quotes",
               "standing_quotes");
}

/// One that came by FIX spares the orders of the member's other FIX sessions.
struct MassCancel {
  std::string member;
  MassCancelScope scope = MassCancelScope::orders;
  /// An underlying or an option root. Absent: every class.
  std::string underlying;
  /// If present, only standing quotes whose masks share a bit with it are cancelled.
  std::optional<std::uint8_t> mask;
  /// The exchange's risk protection pulled them.
  bool by_exchange = false;

  bool operator==(const MassCancel&) const = default;
};

}  // namespace tapewatch
