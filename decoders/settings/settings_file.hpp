#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/settings.hpp"

namespace tapewatch {

/// The defaults, then the TOML file, then each KEY=VALUE, then the affiliates file that they name.
/// Throws UsageError naming the key, and the file and line if it came from one.
Settings load_settings(const std::optional<std::string>& config_path,
                       const std::vector<std::string>& overrides);

/// Every value in force on that date, as a JSON object that nests as the TOML file does.
std::string settings_json(const Settings& settings, Date trading_date);

/// Every key, such as "rules.mpc_setting".
std::vector<std::string> setting_keys();

}  // namespace tapewatch
