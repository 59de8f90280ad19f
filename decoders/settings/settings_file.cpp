#include "decoders/settings/settings_file.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "decoders/capture/packet_filter.hpp"
#include "decoders/settings/affiliates.hpp"
#include "decoders/settings/assign.hpp"
#include "decoders/settings/setting_table.hpp"
#include "decoders/settings/small_file.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace settings {
namespace {

constexpr std::size_t max_settings_bytes = 1 << 20;

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

/// Finds a slip of the keys, a wrong or missing section, and a name cut short.
std::string suggestion_for(std::string_view key) {
  const auto name_in = [](std::string_view whole) { return whole.substr(whole.rfind('.') + 1); };
  const std::string_view typed = key.substr(0, 64);
  std::string advice = "docs/settings.md lists them all";
  std::size_t least = 4;
  for (const std::string& known : setting_keys()) {
    const bool cut_short = name_in(typed).size() >= 3 && name_in(known).starts_with(name_in(typed));
    const std::size_t distance =
        std::min({edit_distance(typed, known), edit_distance(name_in(typed), name_in(known)) + 1,
                  cut_short ? 3 : least});
    if (distance >= least) continue;
    least = distance;
    advice = fmt::format("did you mean {}?", known);
  }
  return advice;
}

std::string plain_key(std::string_view typed) {
  std::string key = to_lower(trim(typed));
  std::replace(key.begin(), key.end(), '-', '_');
  return key;
}

bool is_section(const std::string& key) {
  const std::vector<std::string> keys = setting_keys();
  return std::any_of(keys.begin(), keys.end(),
                     [&](const std::string& each) { return each.starts_with(key + "."); });
}

/// Returns false if the key is unknown.
bool assign_or_refuse(Settings& all, const std::string& key, const Value& value, const std::string& place) {
  try {
    return assign(all, key, value);
  } catch (const Malformed& fault) {
    throw UsageError(fmt::format("{}: {}: {}", place, key, fault.what()));
  }
}

[[noreturn]] void refuse_unknown_key(const std::string& key, const std::string& place) {
  throw UsageError(fmt::format("{}: unknown setting {}; {}", place, in_quotes(key), suggestion_for(key)));
}

class ConfigFile {
 public:
  ConfigFile(Settings& all, const std::string& path) : all_(all), path_(path) {}

  void apply() {
    try {
      apply_table("", parse_toml(read_small_file(path_, max_settings_bytes)));
    } catch (const Malformed& fault) {
      throw UsageError(fmt::format("{}, {}", printable(path_), fault.what()));
    }
    if (!all_.affiliates.empty())
      all_.affiliates = std::filesystem::path(path_).parent_path() / all_.affiliates;
  }

 private:
  void apply_table(const std::string& prefix, const Value& table) {
    for (const Value& member : table.members) {
      const std::string key = prefix + plain_key(member.key);
      const std::string place = fmt::format("{}, line {}", printable(path_), member.line);
      if (assign_or_refuse(all_, key, member, place)) {
        if (!assigned_.insert(key).second) throw UsageError(fmt::format("{}: {} is set twice", place, key));
      } else if (member.kind == Value::Kind::table && (!member.members.empty() || is_section(key))) {
        apply_table(key + ".", member);
      } else {
        refuse_unknown_key(key, place);
      }
    }
  }

  Settings& all_;
  const std::string& path_;
  std::set<std::string> assigned_;
};

void apply_override(Settings& all, std::string_view pair) {
  const std::size_t equals = pair.find('=');
  if (equals == std::string_view::npos) throw UsageError("--set takes KEY=VALUE, not " + in_quotes(pair));
  const std::string key = plain_key(pair.substr(0, equals));
  try {
    if (!assign(all, key, parse_typed_value(trim(pair.substr(equals + 1))))) refuse_unknown_key(key, "--set");
  } catch (const Malformed& fault) {
    throw UsageError(fmt::format("--set {}: {}", printable(key), fault.what()));
  }
}

}  // namespace
}  // namespace settings

std::vector<std::string> setting_keys() {
  std::vector<std::string> keys;
  Settings defaults;
  settings::for_each_setting(defaults, [&](std::string_view key, auto&&...) { keys.emplace_back(key); });
  return keys;
}

Settings load_settings(const std::optional<std::string>& config_path,
                       const std::vector<std::string>& overrides) {
  Settings all;
  if (config_path) settings::ConfigFile(all, *config_path).apply();
  for (const std::string& pair : overrides) settings::apply_override(all, pair);
  try {
    if (!all.affiliates.empty()) all.groups = settings::read_affiliates(all.affiliates);
  } catch (const UsageError& fault) {
    throw UsageError(fmt::format("affiliates: {}", fault.what()));
  }
  try {
    if (!all.input.filter.empty()) PacketFilter::check(all.input.filter);
  } catch (const Malformed& fault) {
    throw UsageError(fmt::format("input.filter: {}", fault.what()));
  }
  return all;
}

}  // namespace tapewatch
