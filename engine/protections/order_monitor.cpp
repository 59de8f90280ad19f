#include "engine/protections/order_monitor.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace tapewatch {

LowPriceBand low_price_band(const Settings& settings, Date trading_date) {
  return settings.in_force(RuleSwitch::low_price_monitor, trading_date) ? LowPriceBand::on
                                                                        : LowPriceBand::off;
}

std::optional<Price> reject_threshold(Side side, Price far_side, LowPriceBand band) {
  // Rule 519(a)(3).
  if (side == Side::buy && band == LowPriceBand::on && far_side <= 50_cents) return far_side + 25_cents;
  // Rule 519(a)(4). At exactly $0.25 its text both rejects and accepts; assumed: it accepts.
  if (side == Side::sell && far_side <= 25_cents) return std::nullopt;
  return advance(side, far_side, std::min(250_cents, far_side / 2));
}

std::optional<Why> order_monitor_objection(Side side, Price limit, const Bbo& national, LowPriceBand band) {
  const std::optional<Level>& far = national[opposite(side)];
  if (!far) return std::nullopt;
  const std::optional<Price> threshold = reject_threshold(side, far->price, band);
  if (!threshold || beyond(side, *threshold, limit)) return std::nullopt;
  const bool buys = side == Side::buy;
  return Why{buys ? "519(a)(3)" : "519(a)(4)",
             fmt::format("limit {} is at or {} {} = {} {} {} {}", to_string(limit), buys ? "above" : "below",
                         to_string(*threshold), buys ? "NBO" : "NBB", to_string(far->price), buys ? '+' : '-',
                         to_string(abs(*threshold - far->price)))};
}

std::optional<Why> market_width_objection(const Bbo& national) {
  if (!national.ask) return std::nullopt;
  const Price bid = national.bid ? national.bid->price : Price{};
  const Price width = national.ask->price - bid;
  if (width < 500_cents) return std::nullopt;
  return Why{"519(a)(2)", fmt::format("width {} = NBO {} - NBB {} is 5.00 or more", to_string(width),
                                      to_string(national.ask->price), to_string(bid))};
}

std::optional<Why> zero_bid_objection(std::optional<Price> home_offer, std::optional<Price> national_offer) {
  if (home_offer && *home_offer <= 10_cents) return std::nullopt;
  // Assumed: a case that neither (i) nor (ii) covers is converted too.
  if (!national_offer || *national_offer <= 10_cents) return std::nullopt;
  return Why{"519(a)(1)",
             fmt::format("the NBB is zero and the NBO {} is above 0.10", to_string(*national_offer))};
}

}  // namespace tapewatch
