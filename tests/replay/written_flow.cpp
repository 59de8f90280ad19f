#include "tests/replay/written_flow.hpp"

#include <algorithm>
#include <map>

#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "decoders/settings/settings_file.hpp"
#include "replay/replay.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

std::string event_as_json(const std::vector<std::string>& words) {
  static const std::map<std::string, std::string> instruments{
      {"A", "XYZ230421C00050000"}, {"B", "XYZ230421C00055000"}, {"V", to_string(call_spread)}};
  std::string json = fmt::format(R"({{"time":"2023-03-15T{}","type":"{}")", words[0], words[1]);
  for (const std::string& word : std::span(words).subspan(2)) {
    const std::string key = word.substr(0, word.find('='));
    std::string value = word.substr(key.size() + 1);
    std::ranges::replace(value, '+', ' ');
    if (key == "instrument" && instruments.contains(value)) value = instruments.at(value);
    json += fmt::format(R"(,"{}":"{}")", key, value);
  }
  return json + "}\n";
}

}  // namespace

WrittenFlow::WrittenFlow(const std::string& flow, const std::vector<std::string>& settings) {
  const std::string last_quote = "\n16:30:00 quote instrument=ABC230421C00050000 venue=CBOE";
  const std::vector<std::string> lines = absl::StrSplit(flow + last_quote, '\n', absl::SkipWhitespace());
  std::string events;
  for (const std::string& line : lines) events += event_as_json(absl::StrSplit(line, ' ', absl::SkipEmpty()));
  folder_.write("flow.jsonl", events);
  folder_.write("groups.csv", "member,group\nBD1,G\nBD7,G\n");
  replay_as("main", settings);
}

void WrittenFlow::replay_as(const std::string& label, std::vector<std::string> settings) const {
  settings.push_back("affiliates=" + folder_ / "groups.csv");
  Ledger ledger([](const std::string& warning) { FAIL(warning); });
  replay(
      {.merge = {.inputs = {folder_ / "flow.jsonl"}, .threads = 1}, .database = database(), .label = label},
      load_settings({}, settings), ledger);
}

std::string WrittenFlow::outline(const std::string& order_id) const {
  std::string text;
  for (const TimelineEntry& entry : read_timeline(open_database(database()), {.id = order_id}).entries)
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", entry.kind, name(entry.basis));
  return text;
}

Rows WrittenFlow::told(const std::string& order_id, const std::string& kind) const {
  Rows texts;
  for (const TimelineEntry& entry : read_timeline(open_database(database()), {.id = order_id}).entries) {
    if (entry.kind == kind && entry.order_id == order_id) texts.push_back(entry.text);
  }
  return texts;
}

}  // namespace tapewatch::test
