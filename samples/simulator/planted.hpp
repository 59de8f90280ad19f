#pragma once

#include <span>
#include <string>

#include "model/instrument.hpp"
#include "model/time.hpp"
#include "model/venue.hpp"

namespace tapewatch {

enum class Intent : std::uint8_t { abuse, innocent };
constexpr auto names_of(Intent /*unused*/) { return names("abuse", "innocent"); }

struct PlantedLabel {
  Intent intent = Intent::innocent;
  /// The one that should, or should not, raise an alert.
  std::string_view detector;
  std::string_view episode;
};

/// What the script meant to happen. No detector has a say in it.
struct PlantedCase {
  PlantedLabel label;
  /// When the order was sent or the print made. For a whole day's conduct, the regular close.
  Timestamp time;
  Venue venue = Venue::emerald;
  /// Absent for a whole day's conduct.
  Instrument instrument;
  /// Absent for an away venue's print.
  std::string member;
  std::string order_id;
};

/// With a header row.
std::string planted_csv(std::span<const PlantedCase> cases);

}  // namespace tapewatch
