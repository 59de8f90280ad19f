#pragma once

#include "decoders/fix/fields.hpp"
#include "model/order_flow.hpp"
#include "model/settings.hpp"

namespace tapewatch::fix {

// The readers throw Malformed. An order of several allocations is read as its largest one's.

Cross read_cross(Fields fields, const FixSettings& settings);
Cross read_complex_cross(Fields fields, const FixSettings& settings);

/// Whether either order of a cross has several allocations.
bool is_split_cross(Fields fields);

}  // namespace tapewatch::fix
