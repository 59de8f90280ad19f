#pragma once

#include <functional>
#include <vector>

#include "engine/exchange.hpp"

namespace tapewatch {

/// What rests on the home venue's book now, as Exchange::book() gives it. Null where there is no model.
using HomeBook = std::function<std::vector<Exchange::Resting>(const Instrument&)>;

}  // namespace tapewatch
