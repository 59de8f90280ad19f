#pragma once

#include <memory>
#include <optional>

#include "engine/book/order_book.hpp"
#include "engine/market/venue_quote.hpp"
#include "engine/simple/unpublished_tops.hpp"

namespace tapewatch::matching {

/// The home venue's published quote as anonymous liquidity, for the interest that the inputs lack.
/// It is the published size, less the known interest at that price, less what the model has taken.
/// Each new quote starts the count afresh.
class AnonymousLiquidity {
 public:
  /// `lag` is how far a published quote may be behind the order flow.
  explicit AnonymousLiquidity(Duration lag) : lag_(lag) {}

  /// Call before `known` changes, so that a new quote is compared with the book that it describes.
  void refresh(const VenueQuote& quote, const OrderBook& known, Timestamp time, Sequence now);

  /// What is left, if anything.
  std::optional<Level> level(Side side, const OrderBook& known) const {
    return published(side) ? what_is_left(side, known) : std::nullopt;
  }
  /// These are as published, even if nothing is left.
  const std::optional<Level>& published(Side side) const {
    return state_ ? state_->sides[side].published : none;
  }
  std::optional<Price> published_price(Side side) const { return price_of(published(side)); }
  /// Since when it has been at this price. For a side that is published.
  Sequence sequence(Side side) const { return state_->sides[side].since; }

  /// Counts a grant that is about to trade, whether it is anonymous or known.
  void note_traded(Side side, const Claim& grant);
  /// Assumed: a published price that a maker's known quote locks or crosses is out of date.
  void drop_if_crossed(Side side, Price maker_price);

 private:
  struct Account {
    std::optional<Level> published;
    Sequence since = 0;
    /// Known interest that the quote included stays deducted after it trades or is cancelled.
    Level known_at_first;
    Level known_traded;
    Level taken;
  };

  struct State {
    BySide<UnpublishedTops> unpublished;
    std::optional<VenueQuote> quote;
    BySide<Account> sides;
  };

  static constexpr std::optional<Level> none{};

  std::optional<Level> what_is_left(Side side, const OrderBook& known) const;

  Duration lag_;
  /// Null until the venue publishes a quote. It is large, and inputs of order flow alone never need it.
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch::matching
