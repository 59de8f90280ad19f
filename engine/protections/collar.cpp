#include "engine/protections/collar.hpp"

#include <fmt/core.h>

#include "engine/protections/increment.hpp"

namespace tapewatch {
namespace {

PriceLimit collar_beyond(CollarKind kind, std::string_view rule, Side side, std::string_view reference_name,
                         Price reference, Price setting) {
  // A stock leg can put the reference between pennies.
  const Price exact = advance(side, reference, setting);
  const Price price = round_passively(side, exact, net_price_increment);
  return {kind, side, price, reference,
          Why{rule, fmt::format("{}collar {} = {} {} {} {}{}", kind == CollarKind::tmpc ? "temporary " : "",
                                to_string(price), reference_name, to_string(reference),
                                side == Side::buy ? '+' : '-', to_string(setting),
                                price == exact ? "" : ", rounded to a penny")}};
}

}  // namespace

std::optional<PriceLimit> market_collar(Side side, const PriceRange& national, Price setting) {
  const std::optional<Price>& far = national[opposite(side)];
  if (!far) return std::nullopt;
  return collar_beyond(CollarKind::mpc, "518.05(f)(3)", side, side == Side::buy ? "cNBO" : "cNBB", *far,
                       setting);
}

PriceLimit stepped_collar(Side side, Price previous, Price setting) {
  return collar_beyond(CollarKind::mpc, "518(e)", side, "previous collar", previous, setting);
}

PriceLimit temporary_collar(Side side, Price auction_start_price, Price setting) {
  return collar_beyond(CollarKind::tmpc, "518.05(f)(4)", side, "start price", auction_start_price, setting);
}

}  // namespace tapewatch
