#include "engine/matcher/rulings.hpp"

#include <fmt/core.h>

namespace tapewatch::matching {

std::string market_text(const PriceRange& market) {
  const auto text = [](Bound price) { return price ? to_string(*price) : "none"; };
  return text(market.bid) + " x " + text(market.ask);
}

Ruling unavailable(RuleSwitch rule, std::string_view citation) {
  return {"unavailable", {citation, fmt::format("rules.{} is off on this day", name(rule))}};
}

Ruling ahead_of_customer(std::string_view citation, Price own_price) {
  return {"priority_customer",
          {citation, fmt::format("assumed: a cross at {} would trade ahead of a Priority Customer",
                                 to_string(own_price))}};
}

Ruling would_take_liquidity() {
  return {"post_only", {"516", "assumed: a post-only order that would take liquidity is cancelled"}};
}

Ruling not_trading() { return {"not_trading", {"516", "it needs to trade at once, and trading is stopped"}}; }

std::string short_of_price(Side side, std::optional<Price> next_price) {
  const char* far = side == Side::buy ? "offer" : "bid";
  if (!next_price) return fmt::format("no further {} was known", far);
  return fmt::format("its limit never reached the next {}, {}", far, to_string(*next_price));
}

Ruling immediate_remainder(const std::string& cause) {
  return {"ioc", {"516", "it could not trade at once: " + cause}};
}

}  // namespace tapewatch::matching
