#pragma once

#include <string>

#include "model/time.hpp"
#include "model/venue.hpp"

namespace tapewatch {

/// A run's settings as JSON, less the defaults that the first release lacked. Two replays have the same
/// settings if this is the same, so an upgrade alone never repeats a stored day.
std::string settings_identity(const std::string& json, Venue venue, Date trading_date);

/// The same of the `rules` settings alone.
std::string rules_identity(const std::string& json, Venue venue, Date trading_date);

}  // namespace tapewatch
