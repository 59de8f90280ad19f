#pragma once

#include "decoders/wire.hpp"
#include "model/exchange_record.hpp"

// What the exchange tells market makers. Each reader starts after the message's time, and throws Malformed.

namespace tapewatch::mei {

/// A complex eQuote's execution is reported leg by leg.
Report read_execution(FieldReader& fields);

Report read_cancellation(FieldReader& fields);

}  // namespace tapewatch::mei
