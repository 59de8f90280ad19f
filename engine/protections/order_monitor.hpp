#pragma once

#include <optional>

#include "engine/outcomes.hpp"
#include "model/settings.hpp"

// Rule 519(a), the Order Monitor. It watches simple orders, and only while their series is open.

namespace tapewatch {

/// Whether offers up to $0.50 have their own band of $0.25.
enum class LowPriceBand : std::uint8_t { off, on };
LowPriceBand low_price_band(const Settings& settings, Date trading_date);

/// The least aggressive limit that is rejected, given the NBO for a buy or the NBB for a sell.
/// Absent if every limit is accepted.
std::optional<Price> reject_threshold(Side side, Price far_side, LowPriceBand band);

/// Why a limit order must be rejected, if it must.
std::optional<Why> order_monitor_objection(Side side, Price limit, const Bbo& national, LowPriceBand band);

/// Why a market order must be rejected outside the extended-width classes, if it must.
std::optional<Why> market_width_objection(const Bbo& national);

/// Why a market sell that meets a zero bid is cancelled. If it is not, it becomes a limit order.
std::optional<Why> zero_bid_objection(std::optional<Price> home_offer, std::optional<Price> national_offer);

}  // namespace tapewatch
