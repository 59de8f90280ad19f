#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace tapewatch {

struct Alert;
struct Coverage;
struct DayUnderReview;
class Detector;
struct DetectorContext;

/// A detector as the program knows it. It watches the replay, reviews stored auctions, or both.
struct DetectorEntry {
  /// Lower-case letters, digits and underscores.
  std::string name;
  /// One line, for help text.
  std::string purpose;
  /// What these inputs lack, such as "needs order flow"; empty if they serve. May be null.
  std::function<std::string(const Coverage&)> lacks;
  /// Called once for each trading day replayed. From a tape, once for each class of the day.
  std::function<std::unique_ptr<Detector>(const DetectorContext&)> watch;
  /// Called when a whole day is stored, and again after a merge.
  std::function<std::vector<Alert>(const DayUnderReview&)> review;
  /// Whether the detectors that `watch` makes may run on several threads at once.
  bool shares_nothing = false;
};

/// The `watch` of a detector that is built from its context.
template <typename Watcher>
std::unique_ptr<Detector> make_detector(const DetectorContext& context) {
  return std::make_unique<Watcher>(context);
}

/// Adds a detector from outside the tree. Call it before run_program(), from one thread. Throws
/// Error for a name that is badly formed or taken, and for an entry that neither watches nor reviews.
void register_detector(DetectorEntry entry);

/// The built-in detectors, and then those registered.
const std::vector<DetectorEntry>& all_detectors();

std::vector<std::string> detector_names();

}  // namespace tapewatch
