#pragma once

#include <vector>

#include "engine/matcher/open_orders.hpp"
#include "engine/simple/anonymous_liquidity.hpp"

namespace tapewatch::matching {

/// One series' market as the model sees it: known orders and quotes, anonymous liquidity for the rest, and
/// the away venues. For a stock, every view is its NBBO.
class SeriesBook {
 public:
  SeriesBook(VenueDay& day, SeriesId id, const OrderBook& known);

  /// Reads the published quotes. The views below are as of the last call.
  void refresh();

  const Series& series() const { return series_; }
  bool is_stock() const { return is_stock_; }

  /// Whether the home quote shows a rotation or a halt.
  bool is_stopped() const { return is_stopped_; }

  /// The best that can be traded with, hidden orders included.
  Bbo implied() const;
  std::optional<Price> implied_price(Side side) const;
  /// Whether a price on that side locks or crosses the book, the home venue's published quote or an away one.
  bool meets_anything(Side side, Price price) const;
  /// Whether the model has taken all that was published on that side, and knows of nothing behind it.
  bool is_emptied(Side side) const;
  /// The EBBO. Assumed: a side that the model has emptied keeps its published price, with no size,
  /// since what stood behind it is unknown.
  Bbo displayed() const;
  /// The NBBO, on the same assumption.
  Bbo national() const;
  /// The away price that an order on this side may not trade through.
  Bound protected_price(Side taker) const;
  PriceRange protected_prices() const { return {protected_price(Side::sell), protected_price(Side::buy)}; }
  /// Rule 518.05(e)(1). Assumed: a missing bid is zero; a series with no offer, or a stock without
  /// both sides, is wide.
  bool is_wide() const;

  /// Two-sided, and no wider than the series' priority width or else the valid width.
  bool is_priority_quote(const LiveOrder& quote) const;

  /// Adds the anonymous liquidity's claims on that side, at its own price.
  void add_anonymous_claims(Side side, std::vector<Claim>& claims) const;
  /// Shares out up to `quantity` at one price. The caller must trade the grants.
  std::vector<Claim> take(Side side, Price price, Quantity quantity);

  std::optional<Level> anonymous(Side side) const { return anonymous_.level(side, known_); }
  AnonymousLiquidity& stand_in() { return anonymous_; }

 private:
  std::optional<Level> live_displayed(Side side) const;
  std::optional<Level> or_published(Side side, const std::optional<Level>& level) const;

  VenueDay& day_;
  SeriesId id_;
  const Series& series_;
  bool is_stock_;
  const OrderBook& known_;
  AnonymousLiquidity anonymous_;
  Bbo away_;
  /// What a stated NBBO says of the home venue. It counts in the NBBO, but is nothing to trade with.
  Bbo named_home_;
  bool is_stopped_ = false;
};

/// Why a grant from SeriesBook::take() is what it is.
Why book_priority(const Claim& grant);

}  // namespace tapewatch::matching
