#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/event.hpp"
#include "model/memo.hpp"

// What happened on the home venue, and why. Whatever concerns one order is in that order's own
// side, sign and leg order. Empty text is an absent field.

namespace tapewatch {

enum class Basis : std::uint8_t { observed, modelled };
constexpr auto names_of(Basis /*unused*/) { return names("observed", "modelled"); }

/// Counts what the model did in one day, in the order that it did it. Zero is not the model's doing.
using ModelStep = std::uint64_t;

/// When the model did something, which the record may put a little earlier or later.
struct ModelMoment {
  Timestamp time;
  ModelStep step = 0;
};

/// The rule behind an outcome and the arithmetic under it.
struct Why {
  /// A citation that outlives the program, such as "518.05(f)(3)".
  std::string_view rule;
  /// A phrase with the numbers, such as "collar 2.10 = cNBO 1.85 + 0.25".
  std::string detail;
};

/// `unseen` is an order known only from the exchange's reports or from a request that names it.
enum class TicketRole : std::uint8_t { order, agency, contra, quote, unseen };
constexpr auto names_of(TicketRole /*unused*/) {
  return names("order", "agency", "contra", "quote", "unseen");
}

/// An order, one half of a cross or one side of a maker's quote, as it was received.
struct Ticket {
  /// A quote has no id. Of an unseen order only the id and the member are sure.
  Order order;
  TicketRole role = TicketRole::order;
  Timestamp received;
  Source source;
  std::string underlying;
  /// Of the two halves of a cross.
  std::optional<CrossMechanism> cross;
  /// The id of the order that this one replaced.
  std::string replaces;
  /// The store's own: the row that it gave the ticket.
  Memo<std::int64_t> stored_row;
  /// The order that this one replaced, while anything still holds it.
  std::weak_ptr<const Ticket> replaced;
  /// Of a contra order: the member that sent the cross, and gets its reports.
  std::string sender;
  /// Since when its member has shown this price, if that is earlier: it replaced an order or a quote at the
  /// same price, for no more size.
  std::optional<Timestamp> shown_since;
  /// The FIX session that it came by.
  std::optional<ChannelId> session;
  /// Of a standing quote, as in MakerQuote.
  std::uint8_t mask = 0;
};
using TicketRef = std::shared_ptr<const Ticket>;

/// A refused cancel or replace is `request_rejected`, and leaves its order as it was.
enum class OrderEventKind : std::uint8_t { accepted, rejected, posted, cancelled, expired, request_rejected };
constexpr auto names_of(OrderEventKind /*unused*/) {
  return names("accepted", "rejected", "posted", "cancelled", "expired", "request_rejected");
}

/// The model's account of an order. Each order begins with `accepted` or `rejected`.
struct OrderEvent {
  Timestamp time;
  TicketRef ticket;
  OrderEventKind kind = OrderEventKind::accepted;
  std::optional<Price> price;
  Quantity size = 0;
  /// A fixed word, such as "order_monitor".
  std::string_view reason;
  Why why;
  ModelStep step = 0;
};

enum class CollarKind : std::uint8_t { mpc, tmpc, parity, calendar };
constexpr auto names_of(CollarKind /*unused*/) { return names("mpc", "tmpc", "parity", "calendar"); }

/// A limit set or stepped for an order.
struct Collar {
  Timestamp time;
  TicketRef ticket;
  CollarKind kind = CollarKind::mpc;
  Price price;
  /// What the setting was added to.
  Price reference_price;
  /// The side that may not trade beyond `price`: the order's own for a collar. For a floor it is
  /// sell, or buy when the order's legs are reversed and the floor is its ceiling.
  Side restrains = Side::buy;
  Why why;
  ModelStep step = 0;
};

/// A message of the record that an outcome rests on.
struct Sighting {
  Timestamp time;
  Feed feed = Feed::events;
  ChannelId channel = 0;
  Source source;
};

/// One order's part in one execution.
struct Fill {
  Timestamp time;
  TicketRef ticket;
  /// Null if anonymous.
  TicketRef contra;
  /// Absent only for an unseen order whose report does not give it.
  std::optional<Side> side;
  Price price;
  Quantity size = 0;
  /// Shared by the fills on the two sides of an execution, and of no other meaning.
  std::uint64_t execution = 0;
  /// Whether this order took liquidity or was the one auctioned.
  bool aggressor = false;
  std::string auction_id;
  std::string trade_id;
  Basis basis = Basis::modelled;
  Why why;
  /// The reports and prints that show it.
  std::vector<Sighting> sightings;
  /// Absent if the model did not make it.
  std::optional<ModelMoment> modelled;
  /// That of its report.
  std::string execution_id;
};

/// A later report cancelled a fill. A correction is this and then a new fill.
struct FillCancelled {
  Timestamp time;
  std::string member;
  std::string order_id;
  std::string trade_id;
  Source source;
};

enum class EndReason : std::uint8_t { timer, close, halt };
constexpr auto names_of(EndReason /*unused*/) { return names("timer", "close", "halt"); }

/// An order that joined an auction, in the auction's side and sign.
struct AuctionResponse {
  TicketRef ticket;
  Timestamp time;
  Side side = Side::buy;
  std::optional<Price> price;
  Quantity size = 0;
  std::optional<Timestamp> withdrawn;
};

/// What one contra side supplied to an order in the auction, in the auction's sign.
struct AuctionAllocation {
  /// Null if anonymous.
  TicketRef ticket;
  /// Its place in the order of priority, such as "priority_customer" or "initiator".
  std::string_view tier;
  Price price;
  Quantity size = 0;
  Basis basis = Basis::modelled;
  /// The order that it supplied: the auctioned one, or one that joined. Null if that is not known.
  TicketRef receiver;
};

/// In the side, sign and leg order of the auctioned order, or else of its notice.
struct Auction {
  /// The announced id, or one derived from the facts, the same in every replay and shard.
  std::string auction_id;
  Mechanism mechanism = Mechanism::complex;
  Instrument instrument;
  std::string underlying;
  /// Null if the auction is known only from its notice.
  TicketRef initiator;
  std::string member;
  /// The contra order of a PRIME or cPRIME, or the largest part of it.
  TicketRef paired_contra;
  Side side = Side::buy;
  Price start_price;
  Quantity size = 0;
  /// The first auction of its cLEP ladder, which may be itself, and its rung counted from 1.
  std::string ladder_id;
  int step = 1;
  Timestamp start;
  /// The full length of its timer.
  Duration timer{};
  Timestamp series_close;
  /// The NBBO or cNBBO at its start.
  PriceRange national;
  /// For a cLEP rebuilt from notices: the collar that the cNBBO implies for this step.
  std::optional<Price> implied_collar;
  Why why;

  Timestamp end;
  EndReason end_reason = EndReason::timer;
  /// All that traded in it, which orders that joined can take beyond its size.
  Quantity filled = 0;
  std::vector<AuctionResponse> responses;
  /// The model's allocation, and the record's where the inputs show it.
  std::vector<AuctionAllocation> allocations;

  Basis basis = Basis::modelled;
  std::optional<Sighting> notice;
  std::vector<Sighting> prints;
  /// The model's figures, kept beside an observed auction's.
  std::optional<Price> modelled_start_price;
  std::optional<Quantity> modelled_filled;
  /// The NBBO or cNBBO as it ended, before it traded.
  PriceRange national_at_end;
  /// Absent if the model did not run it.
  std::optional<ModelMoment> modelled_start;
  std::optional<ModelMoment> modelled_end;
};

/// An auction as it begins. The fields from `end` on are not set yet.
struct AuctionStarted {
  Auction auction;
};

/// One of the home venue's prints, however many feeds carried it.
struct Print {
  Timestamp time;
  Trade trade;
  std::string underlying;
  std::vector<Sighting> sightings;
  /// The orders known to have traded in it.
  std::vector<TicketRef> tickets;
  std::string auction_id;
};

enum class DifferenceKind : std::uint8_t {
  price,
  size,
  missing_fill,
  unexpected_fill,
  missing_reject,
  unexpected_reject,
  missing_auction,
  unexpected_auction
};
constexpr auto names_of(DifferenceKind /*unused*/) {
  return names("price", "size", "missing_fill", "unexpected_fill", "missing_reject", "unexpected_reject",
               "missing_auction", "unexpected_auction");
}

/// The model and the record disagree.
struct Difference {
  Timestamp time;
  DifferenceKind kind = DifferenceKind::price;
  /// Null if no order is known.
  TicketRef ticket;
  std::string auction_id;
  std::string expected;
  std::string observed;
  /// For a missing reject, the model's reason.
  std::string_view reason;
  std::optional<Sighting> sighting;
  /// The message that raced, if the order of the clocks alone could explain the difference.
  std::string race;
};

/// A message of the record that fits nothing else, kept so that it can be counted and found.
struct Unlinked {
  /// A fixed phrase, such as "report_for_unknown_order".
  std::string_view reason;
  Sighting sighting;
  std::string member;
  std::string order_id;
  Instrument instrument;
  std::string detail;
};

using Outcome = std::variant<OrderEvent, Collar, Fill, FillCancelled, AuctionStarted, Auction, Print,
                             Difference, Unlinked>;

class OutcomeSink {
 public:
  virtual ~OutcomeSink() = default;
  virtual void on_outcome(Outcome&& outcome) = 0;
};

}  // namespace tapewatch
