#pragma once

#include <optional>

#include "engine/matcher/matcher.hpp"
#include "engine/simple/series_book.hpp"

// What a simple order or cross must pass to be accepted.

namespace tapewatch::matching {

/// Rule 519(a), for an order that arrives while the series is open.
std::optional<Ruling> order_monitor_refusal(const VenueDay& day, const SeriesBook& book,
                                            const LiveOrder& order);

/// Rule 515A(a)(1), for a PRIME or an ISO PRIME.
std::optional<Ruling> prime_refusal(const VenueDay& day, const SeriesBook& book, const LiveOrder& agency);

/// For a customer cross or a QCC.
std::optional<Ruling> simple_cross_refusal(const SeriesBook& book, const OrderBook& known,
                                           const LiveOrder& agency);

}  // namespace tapewatch::matching
