#include <filesystem>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "decoders/settings/setting_table.hpp"
#include "decoders/settings/settings_file.hpp"
#include "decoders/text/escapes.hpp"

// Written by hand because a JSON library would hold each price as a double.

namespace tapewatch {
namespace settings {
namespace {

std::string as_json(const std::string& words) {
  std::string json;
  text::append_json_string(json, words);
  return json;
}

std::string as_json(int number) { return std::to_string(number); }
std::string as_json(bool flag) { return flag ? "true" : "false"; }
std::string as_json(Price price) { return to_string(price); }
std::string as_json(Milliseconds time) { return std::to_string(time.count()); }
std::string as_json(Duration offset) { return as_json(format_milliseconds(offset)); }
std::string as_json(Venue venue) { return as_json(to_string(venue)); }
std::string as_json(std::optional<int> number) { return number ? as_json(*number) : "null"; }

std::string as_json(const SelfHelp& period) {
  return fmt::format(R"({{"venue":{},"from":"{}","to":"{}"}})", as_json(period.venue),
                     format_time(period.from), format_time(period.to));
}

std::string as_json(const QuoteWidth& entry);

template <typename T>
std::string as_json(const std::vector<T>& list) {
  return "[" + absl::StrJoin(list, ",", [](std::string* out, const T& each) { *out += as_json(each); }) + "]";
}

std::string as_json(const QuoteWidth& entry) {
  std::string json = R"({"width":)" + as_json(entry.width);
  if (!entry.classes.empty()) json += R"(,"classes":)" + as_json(entry.classes);
  if (entry.from) json += R"(,"from":)" + as_json(format_date(*entry.from));
  if (entry.to) json += R"(,"to":)" + as_json(format_date(*entry.to));
  return json + "}";
}

std::string json_member(const std::string& key, const std::string& json) { return as_json(key) + ":" + json; }

template <typename T>
std::string as_json(const std::map<std::string, T>& table) {
  const auto write = [](std::string* out, const auto& each) {
    *out += json_member(each.first, as_json(each.second));
  };
  return "{" + absl::StrJoin(table, ",", write) + "}";
}

std::string json_document(Settings all, Date trading_date) {
  // A run is identified by what the affiliates file holds, not by the folder that it was read from.
  all.affiliates = std::filesystem::path(all.affiliates).filename();

  std::map<std::string, std::vector<std::string>> sections;
  for_each_setting(all, [&]<typename T>(const std::string& key, T& value, auto... /*range*/) {
    const std::size_t name_start = key.find('.') + 1;
    const auto add = [&](const std::string& json) {
      sections[key.substr(0, name_start == 0 ? 0 : name_start - 1)].push_back(
          json_member(key.substr(name_start), json));
    };
    if constexpr (std::is_same_v<T, RuleSwitch>) {
      add(as_json(all.in_force(value, trading_date)));
    } else {
      add(as_json(value));
    }
  });

  std::vector<std::string> top = std::move(sections.extract("").mapped());
  top.push_back(json_member("affiliate_groups", as_json(all.groups)));
  // Setting one of these to its default changes no value, but does change how sure its alerts are.
  std::vector<std::string> confirmed;
  for (const UnsourcedRule rule : all.confirmed) {
    if (all.has_default(rule)) confirmed.push_back("rules." + std::string(name(rule)));
  }
  if (!confirmed.empty()) top.push_back(json_member("confirmed_defaults", as_json(confirmed)));
  for (const auto& [section, members] : sections) {
    top.push_back(json_member(section, "{" + absl::StrJoin(members, ",") + "}"));
  }
  return "{" + absl::StrJoin(top, ",") + "}";
}

}  // namespace
}  // namespace settings

std::string settings_json(const Settings& settings, Date trading_date) {
  return settings::json_document(settings, trading_date);
}

}  // namespace tapewatch
