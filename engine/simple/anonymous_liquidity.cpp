#include "engine/simple/anonymous_liquidity.hpp"

#include <algorithm>

namespace tapewatch::matching {
namespace {

bool is_same_quote(const VenueQuote& a, const VenueQuote& b) {
  return a.time == b.time && a.source == b.source && a.sides == b.sides && a.condition == b.condition;
}

std::optional<Level> published_level(const VenueQuote& quote, Side side) {
  std::optional<Level> level = quote.firm(side);
  // OPRA says that a customer is there, but not for how much.
  if (level && shows_customer_interest(quote.condition, side)) {
    level->customer_size = std::max<Quantity>(level->customer_size, 1);
  }
  return level;
}

}  // namespace

void AnonymousLiquidity::refresh(const VenueQuote& quote, const OrderBook& known, Timestamp time,
                                 Sequence now) {
  if (!state_) state_ = std::make_unique<State>();
  for (const Side side : both_sides) state_->unpublished[side].note(known.best_displayed(side), time);
  if (state_->quote && is_same_quote(*state_->quote, quote)) return;
  state_->quote = quote;
  for (const Side side : both_sides) {
    const std::optional<Level> level = published_level(quote, side);
    const Sequence since = price_of(level) == published_price(side) ? sequence(side) : now;
    state_->sides[side] = {level, since};
    const bool is_all_known = state_->unpublished[side].accounts_for(level, quote.time - lag_);
    if (!level) continue;
    state_->sides[side].known_at_first = is_all_known ? *level : known.displayed_at(side, level->price);
    if (const auto maker_price = known.quotes(opposite(side)).best_price())
      drop_if_crossed(side, *maker_price);
  }
}

std::optional<Level> AnonymousLiquidity::what_is_left(Side side, const OrderBook& known) const {
  const Account& account = state_->sides[side];
  if (account.published->price <= Price{}) return std::nullopt;
  const Level known_now = known.displayed_at(side, account.published->price);
  const auto left = [&](Quantity Level::*part) {
    const Quantity deducted =
        std::max(account.known_at_first.*part, known_now.*part + account.known_traded.*part);
    return (*account.published).*part - deducted - account.taken.*part;
  };
  const Quantity size = left(&Level::size);
  if (size <= 0) return std::nullopt;
  return Level{account.published->price, size, std::clamp<Quantity>(left(&Level::customer_size), 0, size)};
}

void AnonymousLiquidity::note_traded(Side side, const Claim& grant) {
  if (!state_) return;
  const LiveOrder* order = grant.order;
  if (order != nullptr && (order->book_price != published_price(side) || order->display == Display::hidden))
    return;
  Level& count = order != nullptr ? state_->sides[side].known_traded : state_->sides[side].taken;
  count.size += grant.granted;
  if (grant.tier == Tier::priority_customer) count.customer_size += grant.granted;
}

void AnonymousLiquidity::drop_if_crossed(Side side, Price maker_price) {
  if (!published(side)) return;
  Account& account = state_->sides[side];
  if (!beyond(side, maker_price, account.published->price)) account.taken = *account.published;
}

}  // namespace tapewatch::matching
