#pragma once

#include <set>
#include <string>

#include "model/names.hpp"
#include "model/settings.hpp"
#include "model/time.hpp"

namespace tapewatch::batch {

enum class FileKind : std::uint8_t {
  /// Read to its end.
  dated,
  /// Only its start was read, so it may hold more dates.
  dated_by_start,
  /// A capture with no timed message, such as one of heartbeats. Its date is its first packet's.
  quiet,
  /// Not an input, or an empty one.
  foreign,
  /// Too damaged to show a date.
  damaged,
  unreadable
};
constexpr auto names_of(FileKind /*unused*/) {
  return names("dated", "dated_by_start", "quiet", "foreign", "damaged", "unreadable");
}

struct FileDates {
  FileKind kind = FileKind::dated;
  std::set<Date> dates;
  /// Why it has none, starting with its path.
  std::string cause;
};

/// How much of a file is read to date it.
struct Glance {
  /// As stored. Outside a trading day's hours a capture is read on, since it is thin then and may well
  /// run into the next date.
  std::uint64_t capture_bytes = std::uint64_t{1} << 20;
  std::uint64_t text_bytes = std::uint64_t{64} << 20;

  static constexpr Glance whole() { return {UINT64_MAX, UINT64_MAX}; }
  bool operator==(const Glance&) const = default;
};

/// The Eastern dates in a file, by the same clocks that a replay goes by.
FileDates find_dates(const std::string& path, const Settings& settings, Glance glance);

}  // namespace tapewatch::batch
