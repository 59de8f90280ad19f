#include "cli/input_options.hpp"

#include <algorithm>
#include <array>
#include <iostream>
#include <thread>
#include <utility>

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include "decoders/settings/settings_file.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

constexpr std::string_view erase_terminal_line = "\r\x1b[K";

}  // namespace

void allow_all_descriptors() {
  if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
  }
}

void SettingsOptions::declare(Command& command) {
  command.option("--config", "FILE", config, "Settings, in TOML");
  command.option("--set", "KEY=VALUE", overrides, "Override one setting; may be repeated");
  command.option("--filter", "BPF", filter, "Read only the packets that this tcpdump expression passes");
}

std::vector<std::string> SettingsOptions::all_overrides() const {
  std::vector<std::string> all = overrides;
  if (filter) all.push_back("input.filter=" + *filter);
  return all;
}

Settings SettingsOptions::load() const { return load_settings(config, all_overrides()); }

void InputOptions::declare(Command& command) {
  command.option("INPUT", "PATH", inputs,
                 "Captures, vendors' tick files, FIX logs or event files, which may be compressed; folders "
                 "or archives of them; tapes; or - for standard input");
  command.require("INPUT");
  settings.declare(command);
  command.number("--threads", threads, 1, 1024,
                 "Threads for reading, decoding and the engine (default: two more than the cores)");
}

Reading::Reading(const InputOptions& options)
    : settings(options.settings.load()),
      merge{.inputs = options.inputs,
            .threads = options.threads > 0 ? static_cast<unsigned>(options.threads)
                                           : std::thread::hardware_concurrency() + 2},
      ledger([this](const std::string& warning) {
        clear_progress();
        std::cerr << "tapewatch: warning: " << warning << '\n';
      }) {
  allow_all_descriptors();
  if (isatty(STDERR_FILENO) != 0)
    merge.on_progress = [this](const Progress& progress) { show_progress(progress); };
}

void Reading::show_progress(const Progress& progress) {
  const auto now = std::chrono::steady_clock::now();
  if (now - last_shown_ < Milliseconds(200)) return;
  last_shown_ = now;
  showing_ = true;
  std::cerr << erase_terminal_line;
  if (progress.bytes_total >= progress.bytes_read && progress.bytes_total > 0) {
    std::cerr << fmt::format("{}% of {}  ", progress.bytes_read * 100 / progress.bytes_total,
                             format_bytes(progress.bytes_total));
  }
  if (progress.clock == Timestamp{}) return;
  std::cerr << "at " << format_date(eastern_date(progress.clock)) << ' '
            << format_time_of_day(
                   std::chrono::floor<std::chrono::seconds>(eastern_time_of_day(progress.clock)))
            << " ET";
}

void Reading::clear_progress() {
  if (std::exchange(showing_, false)) std::cerr << erase_terminal_line;
}

ExitStatus Reading::exit_status() const {
  for (std::size_t id = 0; id < ledger.input_count(); ++id) {
    if (ledger.input(static_cast<InputId>(id)).damaged) return ExitStatus::damaged_input;
  }
  return ExitStatus::done;
}

std::string format_bytes(std::uint64_t bytes) {
  if (bytes < 1000) return counted(bytes, "byte");
  std::uint64_t tenths = bytes / 100;
  constexpr std::array<std::string_view, 4> units{"kB", "MB", "GB", "TB"};
  std::size_t unit = 0;
  for (; tenths >= 10'000 && unit + 1 < units.size(); ++unit) tenths /= 1000;
  return fmt::format("{}.{} {}", tenths / 10, tenths % 10, units[unit]);
}

std::vector<std::string> parse_underlyings(const std::vector<std::string>& lists) {
  std::vector<std::string> names;
  for (const std::string_view list : lists) {
    for (std::size_t start = 0; start <= list.size();) {
      const std::size_t comma = std::min(list.find(',', start), list.size());
      names.push_back(to_upper(trim(list.substr(start, comma - start))));
      if (!is_ticker(names.back()))
        throw UsageError("--underlying " + in_quotes(names.back()) + " is not a ticker");
      start = comma + 1;
    }
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

}  // namespace tapewatch
