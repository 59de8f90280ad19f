#pragma once

#include "decoders/fix/fields.hpp"
#include "model/order_flow.hpp"
#include "model/settings.hpp"

// What members send, apart from crosses. The readers throw Malformed.

namespace tapewatch::fix {

/// Those that the instruction tags of an order or a cross set.
OrderFlags read_flags(Fields fields);

Order read_order(Fields fields);
Order read_complex_order(Fields fields, const FixSettings& settings);
Cancel read_cancel(Fields fields);
Replace read_replace(Fields fields);
Replace read_complex_replace(Fields fields, const FixSettings& settings);
MassCancel read_mass_cancel(Fields fields);

/// Whether a mass cancel covers every member id of the sender's firm.
bool cancels_for_firm(Fields fields);

}  // namespace tapewatch::fix
