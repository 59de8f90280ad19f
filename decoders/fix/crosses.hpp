#pragma once

#include "decoders/fix/fields.hpp"
#include "model/order_flow.hpp"
#include "model/settings.hpp"

namespace tapewatch::fix {

// The readers throw Malformed.

Cross read_cross(Fields fields, const FixSettings& settings);
Cross read_complex_cross(Fields fields, const FixSettings& settings);

}  // namespace tapewatch::fix
