#pragma once

#include <functional>

#include "db/tape/splice.hpp"

namespace tapewatch::tape {

struct RootInLane {
  const SplicedLane* lane = nullptr;
  const RootTally* tally = nullptr;
};

/// Classes that must be replayed together, and nearly always just one.
struct ClassGroup {
  std::vector<std::string> families;
  std::vector<const SplicedClass*> classes;
  std::vector<RootInLane> roots;
  /// About how long it takes to replay, in quotes.
  std::uint64_t weight = 0;
  /// Of the lane that has the most of its quotes.
  std::optional<std::uint64_t> lane_key;

  void absorb(ClassGroup&& other);
};

/// The groups of the day's classes whose families are wanted. They point into the splice.
std::vector<ClassGroup> group_classes(const Splice& splice, const SplicedDay& day,
                                      const std::function<bool(const std::string&)>& is_wanted);

}  // namespace tapewatch::tape
