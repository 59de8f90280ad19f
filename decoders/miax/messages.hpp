#pragma once

#include "decoders/wire.hpp"
#include "model/event.hpp"

// The messages of ToM, cToM, AIS and MOR that stand alone. Each reader takes a message after its
// type and time, and throws Malformed.

namespace tapewatch::miax {

/// The feed that a message shows its channel to be, by its type or its version text.
std::optional<Feed> feed_shown_by(std::string_view message);

Trade read_simple_trade(FieldReader& fields, Venue venue);
Trade read_trade_cancel(FieldReader& fields, Venue venue);
Trade read_complex_trade(FieldReader& fields, Venue venue);

/// An AuctionNotice, or a Bulletin for a liquidity-seeking event that is no auction.
EventBody read_simple_notice(FieldReader& fields);
EventBody read_complex_notice(FieldReader& fields);

/// A BookOrder, or a BookOrderClosed.
EventBody read_simple_order(FieldReader& fields);
EventBody read_complex_order(FieldReader& fields);
BookOrderClosed read_order_close(FieldReader& fields);

}  // namespace tapewatch::miax
