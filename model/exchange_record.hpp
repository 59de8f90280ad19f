#pragma once

#include <optional>
#include <string>

#include "model/order_flow.hpp"

// Events in which the home venue says what it did. Empty text is an absent field.

namespace tapewatch {

enum class Mechanism : std::uint8_t { complex, clep, prime, iso_prime, cprime };
constexpr auto names_of(Mechanism /*unused*/) {
  return names("complex", "clep", "prime", "iso_prime", "cprime");
}

/// The start of an auction. Its size is `matched` plus `imbalance`.
struct AuctionNotice {
  Instrument instrument;
  Mechanism mechanism = Mechanism::complex;
  std::string auction_id;
  Side side = Side::buy;
  Price price;
  Quantity matched = 0;
  Quantity imbalance = 0;
  /// Shown only for an attributable order.
  std::string member;

  bool operator==(const AuctionNotice&) const = default;
};

enum class ReportState : std::uint8_t {
  accepted,
  rejected,
  cancelled,
  fill,
  replaced,
  fill_cancelled,
  fill_corrected
};
constexpr auto names_of(ReportState /*unused*/) {
  return names("accepted", "rejected", "cancelled", "fill", "replaced", "fill_cancelled", "fill_corrected");
}

/// What the exchange told a member about an order, or, with no id, about its standing quote.
struct Report {
  std::string id;
  std::string member;
  ReportState state = ReportState::accepted;
  /// Of a fill, in the order's own sign.
  std::optional<Price> price;
  std::optional<Quantity> size;
  /// A cancelled or corrected fill is found by this.
  std::string trade_id;
  std::string auction_id;
  Instrument instrument;
  std::optional<Side> side;
  /// Marks the fill of one leg of a complex order, as opposed to the strategy's.
  bool is_leg = false;
  std::string text;
  /// The other venue that its order went to, where the message says.
  std::optional<Venue> routed_to;
  /// The report's own id, by which a later one may name its fill.
  std::string execution_id;
  /// These name the fill that is cancelled or corrected, where `trade_id` does not.
  std::string corrected_execution_id;
  std::string corrected_trade_id;
  /// The other venue that made the fill, if the home venue routed the order on.
  std::optional<Venue> filled_at;

  bool operator==(const Report&) const = default;
};

/// A resting order as the public order feed shows it, under the exchange's own id.
struct BookOrder {
  std::string exchange_order_id;
  Instrument instrument;
  Side side = Side::buy;
  std::optional<Price> price;
  Quantity original_size = 0;
  Quantity remaining_size = 0;
  std::optional<Origin> origin;
  /// Shown only for an attributable order.
  std::string member;

  bool operator==(const BookOrder&) const = default;
};

/// That order was filled or cancelled. It may be shown again.
struct BookOrderClosed {
  std::string exchange_order_id;

  bool operator==(const BookOrderClosed&) const = default;
};

}  // namespace tapewatch
