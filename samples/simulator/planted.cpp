#include "samples/simulator/planted.hpp"

#include <fmt/core.h>

namespace tapewatch {

// The simulator makes up every value, and none needs quoting.
std::string planted_csv(std::span<const PlantedCase> cases) {
  std::string text = "date,intent,detector,episode,time_et,time_ns,venue,instrument,member,order_id\n";
  for (const PlantedCase& each : cases) {
    text += fmt::format("{},{},{},{},{},{},{},{},{},{}\n", format_date(eastern_date(each.time)),
                        name(each.label.intent), each.label.detector, each.label.episode,
                        format_time(each.time), epoch_ns(each.time), to_string(each.venue),
                        to_string(each.instrument), each.member, each.order_id);
  }
  return text;
}

}  // namespace tapewatch
