#pragma once

#include <cstdint>

namespace tapewatch {

/// A what-if run reports where the record differs, but keeps the model's rows for its orders.
enum class ReconcileMode : std::uint8_t { adopt, what_if };

}  // namespace tapewatch
