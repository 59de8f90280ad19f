#include "engine/complex/strategy_legs.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "engine/market/net_market.hpp"
#include "engine/protections/floors.hpp"
#include "engine/protections/increment.hpp"

namespace tapewatch::matching {

std::optional<Phase> phase_stated_by(char condition) {
  if (condition == 'T') return Phase::closed;
  if (condition == 'W') return Phase::wide;
  if (is_one_of(condition, "SML")) return Phase::leg_auction;
  return is_one_of(condition, "AC") ? std::optional(Phase::trading) : std::nullopt;
}

StrategyLegs::StrategyLegs(VenueDay& day, std::vector<Leg> legs, std::vector<SeriesMatcher*> matchers)
    : day_(day),
      legs_(std::move(legs)),
      matchers_(std::move(matchers)),
      implied_(legs_.size()),
      price_step_(net_price_step(legs_, day.market)) {}

const Leg* StrategyLegs::stock_leg() const {
  // The canonical form sorts a stock last.
  return legs_.back().is_stock() ? &legs_.back() : nullptr;
}

Hours StrategyLegs::hours() const {
  Hours all = matchers_.front()->hours();
  all.halted = stated_phase_ == Phase::closed;
  for (const SeriesMatcher* matcher : matchers_) {
    const Hours leg = matcher->hours();
    all.halted = all.halted || leg.halted;
    if (matcher->book().is_stock()) continue;
    all.open = std::max(all.open, leg.open);
    all.close = std::min(all.close, leg.close);
  }
  return all;
}

void StrategyLegs::find_floor() { floor_ = strategy_floor(legs_, day_.market); }

void StrategyLegs::refresh() {
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    matchers_[i]->refresh();
    implied_[i] = matchers_[i]->book().implied();
  }
  find_phase();
  const PriceRange exact = net_market(legs_, [&](std::size_t i) { return implied_[i]; });
  market_.implied = market_.tradable = {};
  for (const Side side : both_sides) {
    market_.leggable[side] = legging_size(side) > 0 && !(floor_ && floor_->is_breached_at(*exact[side]));
    if (!exact[side] || is_unknown(side)) continue;
    const auto inward = [&](Price price) { return round_passively(opposite(side), price, price_step_); };
    market_.implied[side] = inward(*exact[side]);
    market_.tradable[side] = inward(advance(side, *exact[side], customer_margin(side)));
  }
  market_.away = follows_away() ? best_away_market() : PriceRange{};
  market_.stock = stock_market();
}

// Assumed: a bid that the model has emptied is unknown, not zero.
bool StrategyLegs::is_unknown(Side side) const {
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    if (!leg_level(i, side) && matchers_[i]->book().is_emptied(leg_side(i, side))) return true;
  }
  return false;
}

// Rule 518.05(e)(1). Assumed: a leg's PRIME stops the strategy as a wide market does.
void StrategyLegs::find_phase() {
  market_.blocking_leg = 0;
  market_.phase = hours().trading_at(day_.now) ? Phase::trading : Phase::closed;
  if (stated_phase_) {
    market_.phase = std::min(market_.phase, *stated_phase_);
    return;
  }
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    const Phase phase = matchers_[i]->book().is_wide() ? Phase::wide
                        : matchers_[i]->in_auction()   ? Phase::leg_auction
                                                       : Phase::trading;
    if (phase >= market_.phase) continue;
    market_.phase = phase;
    market_.blocking_leg = i;
  }
}

bool StrategyLegs::blocked() const {
  if (stated_phase_) return stated_phase_ == Phase::wide || stated_phase_ == Phase::leg_auction;
  return std::any_of(matchers_.begin(), matchers_.end(),
                     [](const SeriesMatcher* leg) { return leg->book().is_wide() || leg->in_auction(); });
}

// Rule 518(c)(3)(i). With a Priority Customer at a leg's best price, some leg must improve by a penny.
Price StrategyLegs::customer_margin(Side side) const {
  bool has_customer = false;
  Quantity least_ratio = Leg::max_ratio;
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    if (legs_[i].is_stock()) continue;
    const std::optional<Level>& level = leg_level(i, side);
    has_customer = has_customer || (level && level->customer_size > 0);
    least_ratio = std::min(least_ratio, legs_[i].ratio);
  }
  return has_customer ? net_price_increment * least_ratio : Price{};
}

PriceRange StrategyLegs::national() const {
  return net_market(legs_, [&](std::size_t i) { return matchers_[i]->book().national(); });
}

PriceRange StrategyLegs::displayed() const {
  return net_market(legs_, [&](std::size_t i) { return matchers_[i]->book().displayed(); });
}

// Rule 518.05(d). Each away venue that quotes every option leg has a net market of its own.
PriceRange StrategyLegs::best_away_market() const {
  PriceRange best;
  for (const VenueQuote& first_leg : day_.market.quotes(matchers_.front()->id())) {
    if (first_leg.venue == day_.market.home_venue() || first_leg.is_nbbo()) continue;
    bool quotes_every_leg = true;
    const PriceRange net = net_market(legs_, [&](std::size_t i) {
      if (legs_[i].is_stock()) return implied_[i];
      const std::optional<VenueQuote> quote = day_.market.quote(matchers_[i]->id(), first_leg.venue);
      const Bbo firm = quote ? Bbo{quote->firm(Side::buy), quote->firm(Side::sell)} : Bbo{};
      quotes_every_leg = quotes_every_leg && (firm.bid || firm.ask);
      return firm;
    });
    for (const Side side : both_sides) {
      if (!quotes_every_leg || !net[side]) continue;
      const Side taker = opposite(side);
      best[side] = tighter(taker, best[side], round_passively(taker, *net[side], price_step_));
    }
  }
  return best;
}

std::optional<StockLeg> StrategyLegs::stock_market() const {
  const Leg* leg = stock_leg();
  const Bbo& quote = implied_.back();
  if (leg == nullptr || !quote.bid || !quote.ask) return std::nullopt;
  const std::span<const Leg> options = legs().first(legs_.size() - 1);
  StockLeg stock{.side = leg->side, .shares = leg->ratio};
  stock.set_stock_range(quote.bid->price, quote.ask->price, matchers_.back()->underlying_state());
  stock.options = net_market(options, [&](std::size_t i) { return implied_[i]; });
  for (const Side side : both_sides) {
    if (stock.options[side]) stock.options[side] = advance(side, *stock.options[side], customer_margin(side));
  }
  Quantity common_ratio = 0;
  for (const Leg& option : options) common_ratio = std::gcd(common_ratio, option.ratio);
  stock.options_step = net_price_increment * common_ratio;
  return stock;
}

// Rule 518(c)(2)(iii): two or three option legs, none outside its NBBO.
Quantity StrategyLegs::legging_size(Side side) const {
  constexpr std::size_t most_legs = 3;
  if (legs_.size() > most_legs || stock_leg() != nullptr) return 0;
  Quantity units = std::numeric_limits<Quantity>::max();
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    const std::optional<Level>& level = leg_level(i, side);
    const SeriesBook& book = matchers_[i]->book();
    if (!level || level->price <= Price{} || !contains(book.protected_prices(), level->price)) return 0;
    units = std::min(units, level->size / legs_[i].ratio);
  }
  return units;
}

void StrategyLegs::leg(Side side, Quantity units, const TicketRef& complex_order,
                       std::string_view auction_id) {
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    matchers_[i]->trade_leg(leg_side(i, side), units * legs_[i].ratio, complex_order, auction_id);
  }
  refresh();
}

}  // namespace tapewatch::matching
