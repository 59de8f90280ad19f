#include "db/write/merge_plan.hpp"

#include <algorithm>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

using DaySets = std::vector<ShardSet>;

ShardSet* set_for(DaySets& sets, const StoredRun& run) {
  const auto found = std::ranges::find_if(sets, [&](const ShardSet& set) {
    const StoredRun& member = set.first().run;
    return member.same_replay(run) && member.shard.count == run.shard.count && member.version == run.version;
  });
  return found == sets.end() ? nullptr : &*found;
}

std::vector<int> missing_shards(const ShardSet& set) {
  std::vector<int> missing;
  for (int index = 0; index < set.first().run.shard.count; ++index) {
    if (!set.shards.contains(index)) missing.push_back(index);
  }
  return missing;
}

std::string shard_name(const LocatedRun& shard) {
  return fmt::format("shard {}/{} in {}", shard.run.shard.index, shard.run.shard.count, shard.path);
}

std::string how_replays_differ(const LocatedRun& a, const LocatedRun& b) {
  if (a.run.settings != b.run.settings) {
    std::vector<std::string> changes;
    for (const SettingChange& change : changed_settings(open_database(a.path), a.run, b.run)) {
      changes.push_back(
          fmt::format("{} is {} and {}", change.key, in_quotes(change.before), in_quotes(change.after)));
    }
    return "different settings: " + absl::StrJoin(changes, "; ");
  }
  if (a.run.underlyings != b.run.underlyings) return "different --underlying lists";
  if (a.run.adopts_record != b.run.adopts_record) return "different main runs beside them";
  if (a.run.version != b.run.version) return fmt::format("versions {} and {}", a.run.version, b.run.version);
  return "different inputs";
}

/// A shard that is there, but from another replay, explains more than its absence from this one.
std::string why_set_is_short(const ShardSet& set, const DaySets& day) {
  const int count = set.first().run.shard.count;
  std::vector<std::string> absent;
  for (const int index : missing_shards(set)) {
    for (const ShardSet& other : day) {
      if (other.first().run.shard.count != count || !other.shards.contains(index)) continue;
      const LocatedRun& stranger = other.shards.at(index);
      return fmt::format("{} and {} were replayed with {}", shard_name(set.first()), shard_name(stranger),
                         how_replays_differ(set.first(), stranger));
    }
    absent.push_back(fmt::format("{}/{}", index, count));
  }
  return fmt::format("missing shard{} {}", absent.size() == 1 ? "" : "s", absl::StrJoin(absent, ", "));
}

bool whole_day_is_there(const ShardSet& set, const DaySets& day, const std::vector<StoredRun>& stored) {
  const StoredRun& run = set.first().run;
  const auto stands_for_it = [&](const StoredRun& whole) {
    return whole.shard.is_whole_day() && whole.same_replay(run);
  };
  return std::ranges::any_of(stored, stands_for_it) || std::ranges::any_of(day, [&](const ShardSet& other) {
           return missing_shards(other).empty() && stands_for_it(other.whole_day());
         });
}

}  // namespace

StoredRun ShardSet::whole_day() const {
  StoredRun whole = first().run;
  if (!whole.shard.is_whole_day()) whole.merged_shards = whole.shard.count;
  whole.shard = {};
  return whole;
}

std::vector<ShardSet> plan_merge(const std::vector<std::string>& sources, const std::string& destination) {
  std::map<std::pair<Date, std::string>, DaySets> days;
  for (const std::string& path : sources) {
    for (const StoredRun& run : visible_runs(open_database(path))) {
      DaySets& day = days[{run.trading_date, run.label}];
      ShardSet* set = set_for(day, run);
      (set != nullptr ? *set : day.emplace_back()).shards.try_emplace(run.shard.index, LocatedRun{path, run});
    }
  }
  const std::vector<StoredRun> stored = visible_runs_at(destination);
  for (const StoredRun& run : stored) {
    if (ShardSet* set = set_for(days[{run.trading_date, run.label}], run)) {
      set->shards.try_emplace(run.shard.index, LocatedRun{destination, run});
    }
  }

  std::vector<ShardSet> plan;
  std::vector<std::string> faults;
  for (const auto& [key, day] : days) {
    std::string fault;
    for (const ShardSet& set : day) {
      if (missing_shards(set).empty()) {
        plan.push_back(set);
      } else if (fault.empty() && !whole_day_is_there(set, day, stored)) {
        fault = why_set_is_short(set, day);
        faults.push_back(
            fmt::format("{} (label {}): {}", format_date(key.first), in_quotes(key.second), fault));
      }
    }
  }
  if (!faults.empty()) throw Error("cannot merge " + absl::StrJoin(faults, "; nor "));
  return plan;
}

}  // namespace tapewatch
