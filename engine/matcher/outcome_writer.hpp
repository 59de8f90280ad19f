#pragma once

#include <string>
#include <string_view>

#include "engine/book/live_order.hpp"
#include "engine/citations.hpp"
#include "engine/protections/price_limit.hpp"

namespace tapewatch::matching {

/// Why an order is refused or ends.
struct Ruling {
  std::string_view reason;
  Why why;
};

/// The terms of one execution, in the sign of its book.
struct Match {
  Price price;
  Quantity size = 0;
  Why why;
  std::string_view auction_id;
};

enum class Liquidity : std::uint8_t { takes, makes };

/// Writes the outcomes, each in its order's own side and sign. A quote's life is not reported: only
/// its fills, and its rejection.
class OutcomeWriter {
 public:
  OutcomeWriter(OutcomeSink& sink, const Timestamp& now) : sink_(sink), now_(now) {}

  void accepted(const LiveOrder& order, Ruling ruling);
  void refused(OrderEventKind kind, const TicketRef& ticket, Ruling ruling);
  void posted(const LiveOrder& order, Why why);
  void ended(OrderEventKind kind, const LiveOrder& order, Ruling ruling);
  /// `limit` is in the order's own sign already.
  void limited(const LiveOrder& order, PriceLimit limit);

  /// The fills that follow belong to one execution.
  void begin_execution() { ++execution_; }
  void filled(const LiveOrder& order, Liquidity liquidity, TicketRef contra, const Match& match);

  /// For an outcome that is made elsewhere.
  ModelMoment next_moment() { return {now_, ++step_}; }
  void auction_started(const Auction& auction) { sink_.on_outcome(AuctionStarted{auction}); }
  void auction_ended(Auction auction) { sink_.on_outcome(std::move(auction)); }

 private:
  void note(OrderEventKind kind, const LiveOrder& order, std::optional<Price> price, Ruling ruling);

  OutcomeSink& sink_;
  const Timestamp& now_;
  std::uint64_t execution_ = 0;
  ModelStep step_ = 0;
};

}  // namespace tapewatch::matching
