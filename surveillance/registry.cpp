#include "surveillance/registry.hpp"

#include <algorithm>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {

#define TAPEWATCH_DETECTOR(name) DetectorEntry name##_detector();
#include "surveillance/detectors/built_in.inc"
#undef TAPEWATCH_DETECTOR

namespace {

std::vector<DetectorEntry>& registered_detectors() {
  static std::vector<DetectorEntry> entries = [] {
    std::vector<DetectorEntry> built_in{
#define TAPEWATCH_DETECTOR(name) name##_detector(),
#include "surveillance/detectors/built_in.inc"  // NOLINT(readability-duplicate-include)
#undef TAPEWATCH_DETECTOR
    };
    for (DetectorEntry& entry : built_in) entry.shares_nothing = true;
    return built_in;
  }();
  return entries;
}

}  // namespace

void register_detector(DetectorEntry entry) {
  const auto refusal = [&](const char* cause) {
    return Error("cannot register the detector " + in_quotes(entry.name) + ": " + cause);
  };
  if (entry.name.empty() ||
      entry.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos) {
    throw refusal("a name is made of lower-case letters, digits and underscores");
  }
  if (std::ranges::count(all_detectors(), entry.name, &DetectorEntry::name) > 0) {
    throw refusal("the name is taken");
  }
  if (!entry.watch && !entry.review) throw refusal("it neither watches nor reviews");
  registered_detectors().push_back(std::move(entry));
}

const std::vector<DetectorEntry>& all_detectors() { return registered_detectors(); }

std::vector<std::string> detector_names() {
  std::vector<std::string> listed;
  for (const DetectorEntry& entry : all_detectors()) listed.push_back(entry.name);
  return listed;
}

}  // namespace tapewatch
