#include "engine/protections/collar.hpp"

#include <fmt/core.h>

#include "engine/protections/increment.hpp"

namespace tapewatch {
namespace {

PriceLimit collar_beyond(CollarKind kind, std::string_view rule, Side side, std::string_view reference_name,
                         Price reference, CollarTerms terms) {
  // A stock leg can put the reference between pennies.
  const Price exact = advance(side, reference, terms.setting);
  const Price price = round_passively(side, exact, terms.price_step);
  return {kind, side, price, reference,
          Why{rule, fmt::format("{}collar {} = {} {} {} {}{}", kind == CollarKind::tmpc ? "temporary " : "",
                                to_string(price), reference_name, to_string(reference),
                                side == Side::buy ? '+' : '-', to_string(terms.setting),
                                price == exact ? "" : ", rounded to a penny")}};
}

}  // namespace

CollarTerms collar_terms(const Instrument& strategy, const MarketState& market) {
  const auto* legs = std::get_if<Strategy>(&strategy);
  return {market.settings().rules.mpc_setting,
          legs != nullptr ? net_price_step(legs->legs, market) : net_price_increment};
}

std::optional<PriceLimit> market_collar(Side side, const PriceRange& national, CollarTerms terms) {
  const std::optional<Price>& far = national[opposite(side)];
  if (!far) return std::nullopt;
  return collar_beyond(CollarKind::mpc, "518.05(f)(3)", side, side == Side::buy ? "cNBO" : "cNBB", *far,
                       terms);
}

PriceLimit stepped_collar(Side side, Price previous, CollarTerms terms) {
  return collar_beyond(CollarKind::mpc, "518(e)", side, "previous collar", previous, terms);
}

PriceLimit temporary_collar(Side side, Price auction_start_price, CollarTerms terms) {
  return collar_beyond(CollarKind::tmpc, "518.05(f)(4)", side, "start price", auction_start_price, terms);
}

}  // namespace tapewatch
