#pragma once

#include <string>

namespace tapewatch {

/// A run's settings as JSON, less those that the first release lacked and that are at their defaults. Two
/// replays have the same settings if this is the same, so an upgrade alone never repeats a stored day.
std::string settings_identity(const std::string& json);

}  // namespace tapewatch
