#pragma once

#include "decoders/wire.hpp"
#include "model/exchange_record.hpp"

// What the exchange tells market makers. Each reader starts after the message's time, and throws Malformed.

namespace tapewatch::mei {

/// A complex eQuote's execution is reported leg by leg.
Report read_execution(FieldReader& fields);

Report read_cancellation(FieldReader& fields);

/// `QP` or `QC`: risk protection has pulled a maker's quotes.
MassCancel read_protection(FieldReader& fields, MassCancelScope scope);

}  // namespace tapewatch::mei
