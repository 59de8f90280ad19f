#include "engine/market/net_market.hpp"

#include "engine/market/market_state.hpp"

namespace tapewatch {

PriceRange net_market(std::span<const Leg> legs, const std::function<Bbo(std::size_t)>& leg_market) {
  if (legs.empty()) return {};
  PriceRange net{Price{}, Price{}};
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const Leg& leg = legs[i];
    Bbo market = leg_market(i);
    if (!market.bid && !leg.is_stock()) market.bid = Level{};
    for (const Side side : both_sides) {
      const std::optional<Level>& level = market[leg.side == Side::buy ? side : opposite(side)];
      if (level && net[side]) {
        *net[side] += leg_value(leg.side, leg.ratio, leg.is_stock(), level->price);
      } else {
        net[side].reset();
      }
    }
  }
  return net;
}

PriceRange published_market(const Instrument& instrument, const MarketState& market, Timestamp time) {
  const std::vector<Leg> legs = legs_of(instrument);
  if (legs.empty()) return {};
  return net_market(legs, [&](std::size_t leg) {
    const std::optional<SeriesId> series = market.find(legs[leg].security);
    return series ? market.exchange_national_at(*series, time) : Bbo{};
  });
}

}  // namespace tapewatch
