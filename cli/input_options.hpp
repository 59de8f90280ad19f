#pragma once

#include <chrono>

#include "cli/command.hpp"
#include "model/error.hpp"
#include "replay/input_merge.hpp"

// What the commands that read inputs have in common.

namespace tapewatch {

inline constexpr std::int64_t most_shards = 4096;

struct SettingsOptions {
  std::optional<std::string> config;
  std::vector<std::string> overrides;

  /// Short for the setting `input.filter`.
  std::optional<std::string> filter;

  void declare(Command& command);
  /// With the filter.
  std::vector<std::string> all_overrides() const;
  Settings load() const;
};

struct InputOptions {
  std::vector<std::string> inputs;
  SettingsOptions settings;
  /// Zero: chosen from the number of cores.
  std::int64_t threads = 0;

  void declare(Command& command);
};

/// One pass over the inputs as the user sees it: warnings, and on a terminal a line of progress.
class Reading {
 public:
  explicit Reading(const InputOptions& options);
  ~Reading() { clear_progress(); }
  Reading(const Reading&) = delete;
  Reading& operator=(const Reading&) = delete;

  const Settings settings;
  MergeOptions merge;
  Ledger ledger;

  /// Call before printing results.
  void clear_progress();
  ExitStatus exit_status() const;

 private:
  void show_progress(const Progress& progress);

  std::chrono::steady_clock::time_point last_shown_ = std::chrono::steady_clock::now();
  bool showing_ = false;
};

/// Captures that overlap in time are open together, and the usual soft limit is only 1,024.
void allow_all_descriptors();

/// "1.5 MB"
std::string format_bytes(std::uint64_t bytes);

/// Of `--underlying`: upper case, sorted and each once. Throws UsageError.
std::vector<std::string> parse_underlyings(const std::vector<std::string>& lists);

/// What `parse` finds Malformed is the user's mistake.
template <typename Parse>
auto parse_argument(std::string_view flag, const std::string& text, Parse parse) {
  try {
    return parse(text);
  } catch (const Malformed& error) {
    throw UsageError(std::string(flag) + ": " + error.what());
  }
}

}  // namespace tapewatch
