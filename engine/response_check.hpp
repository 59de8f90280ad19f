#pragma once

#include <functional>
#include <string>

#include "engine/outcomes.hpp"

namespace tapewatch {

/// Whether a response names an announced auction other than the one that the model runs under this id. Only
/// the record knows the announced ids.
using ResponseCheck = std::function<bool(const Ticket& response, const std::string& running_id)>;

}  // namespace tapewatch
