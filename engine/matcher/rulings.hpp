#pragma once

#include <string>

#include "engine/matcher/outcome_writer.hpp"
#include "model/settings.hpp"

// Rulings and phrases that simple and complex orders share.

namespace tapewatch::matching {

/// "1.15 x 1.20", with "none" for a missing side.
std::string market_text(const PriceRange& market);

/// "its limit never reached the next offer, 1.25", for an order on this side.
std::string short_of_price(Side side, std::optional<Price> next_price);

Ruling unavailable(RuleSwitch rule, std::string_view citation);
Ruling ahead_of_customer(std::string_view citation, Price own_price);
Ruling would_take_liquidity();
Ruling not_trading();
/// `cause` is a clause that says what stopped it.
Ruling immediate_remainder(const std::string& cause);

}  // namespace tapewatch::matching
