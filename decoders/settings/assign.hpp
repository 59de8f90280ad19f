#pragma once

#include <string_view>

#include "decoders/settings/setting_value.hpp"
#include "model/settings.hpp"

namespace tapewatch::settings {

/// Gives the setting with this key its value. Returns false if there is no such setting, and throws
/// Malformed if the value does not suit it.
bool assign(Settings& settings, std::string_view key, const Value& value);

}  // namespace tapewatch::settings
