#pragma once

#include "decoders/wire.hpp"
#include "model/market_data.hpp"

// Fields and definitions that MIAX's feeds and MEI share. Each throws Malformed.

namespace tapewatch::miax {

/// The body of a series update, from its product id on.
SeriesDefinition read_series_definition(FieldReader& fields);

/// The body of a strategy definition, from its strategy id on. Option legs are named by product id.
StrategyDefinition read_strategy_definition(FieldReader& fields);

Bulletin system_state(std::string_view version, std::uint32_t session, char status);

/// Eight signed bytes with four decimals.
Price read_net_price(FieldReader& fields);

/// Four unsigned bytes with four decimals.
Price read_price(FieldReader& fields);

/// Four unsigned bytes.
Quantity read_size(FieldReader& fields);

/// One printable letter.
char read_condition(FieldReader& fields);

/// B buys; A and S sell.
Side read_side(FieldReader& fields);

}  // namespace tapewatch::miax
