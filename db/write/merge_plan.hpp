#pragma once

#include <map>

#include "db/stored_run.hpp"

namespace tapewatch {

/// A run and the database that holds it.
struct LocatedRun {
  std::string path;
  StoredRun run;
};

/// The shards of one replay of one day. A whole day is a set of one.
struct ShardSet {
  /// By index. Never empty.
  std::map<int, LocatedRun> shards;

  const LocatedRun& first() const { return shards.begin()->second; }
  /// The run that they make together.
  StoredRun whole_day() const;
};

/// Sorts the sources' visible runs into full sets, by date and label, and leaves out shards whose whole
/// day is there already. Throws Error that names what keeps any other set from being full.
std::vector<ShardSet> plan_merge(const std::vector<std::string>& sources, const std::string& destination);

}  // namespace tapewatch
