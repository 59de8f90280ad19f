#pragma once

#include <optional>
#include <vector>

#include "decoders/wire.hpp"
#include "model/event.hpp"

// What market makers send. Each reader starts after the message's type, and throws Malformed.

namespace tapewatch::mei {

/// A bid and an offer for one series become one quote, so that the new bid never meets the old offer.
std::vector<MakerQuote> read_quotes(FieldReader& fields);

/// An Order, a Cancel or a Replace. Nothing for a fill-or-kill eQuote, which the model lacks.
std::optional<EventBody> read_simple_equote(FieldReader& fields);
std::optional<EventBody> read_complex_equote(FieldReader& fields);

MassCancel read_quote_cancel(FieldReader& fields);
/// Nothing if it asks for neither simple nor complex interest.
std::optional<MassCancel> read_liquidity_cancel(FieldReader& fields);

}  // namespace tapewatch::mei
