#include "db/tape/class_groups.hpp"

#include <map>
#include <numeric>

#include <absl/container/flat_hash_map.h>

#include "model/class_family.hpp"

namespace tapewatch::tape {
namespace {

/// An event takes about as long as this many quotes.
constexpr std::uint64_t event_weight = 40;

void weigh(ClassGroup& group, const Splice& splice) {
  std::map<std::uint64_t, std::uint64_t> by_lane_key;
  for (const RootInLane& root : group.roots)
    by_lane_key[splice.lane_of(*root.lane).key] += root.tally->quotes;
  for (const auto& [key, quotes] : by_lane_key) {
    if (!group.lane_key || quotes > by_lane_key[*group.lane_key]) group.lane_key = key;
    group.weight += quotes;
  }
  for (const SplicedClass* each : group.classes) group.weight += event_weight * each->events;
}

}  // namespace

void ClassGroup::absorb(ClassGroup&& other) {
  families.insert(families.end(), other.families.begin(), other.families.end());
  classes.insert(classes.end(), other.classes.begin(), other.classes.end());
  roots.insert(roots.end(), other.roots.begin(), other.roots.end());
  other = {};
}

std::vector<ClassGroup> group_classes(const Splice& splice, const SplicedDay& day,
                                      const std::function<bool(const std::string&)>& is_wanted) {
  // First a group for each class, which is left empty unless that is wanted.
  std::vector<ClassGroup> groups;
  absl::flat_hash_map<std::string, std::size_t> by_family;
  const auto group_of = [&](const std::string& family) {
    const auto [entry, is_new] = by_family.try_emplace(family, groups.size());
    if (is_new) groups.push_back(is_wanted(family) ? ClassGroup{{family}} : ClassGroup{});
    return entry->second;
  };
  std::vector<std::size_t> by_class;
  for (const SplicedClass& each : day.classes) {
    ClassGroup& group = groups[by_class.emplace_back(group_of(each.family))];
    if (!group.families.empty()) group.classes.push_back(&each);
  }
  absl::flat_hash_map<std::uint64_t, std::size_t> by_root;
  for (const auto& [root, its_class] : day.defined_roots) by_root[root] = by_class[its_class];
  for (const SplicedLane& lane : day.lanes) {
    for (const RootTally& tally : splice.lane_of(lane).roots) {
      const auto [entry, is_new] = by_root.try_emplace(tally.root_bits);
      if (is_new) entry->second = group_of(class_family_of_root(tally.root_bits));
      if (ClassGroup& group = groups[entry->second]; !group.families.empty())
        group.roots.push_back({&lane, &tally});
    }
  }

  std::vector<std::size_t> leaders(groups.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](std::size_t group) {
    while (leaders[group] != group) group = leaders[group] = leaders[leaders[group]];
    return group;
  };
  for (const auto& [one, other] : day.ties) {
    const std::size_t first = leader_of(by_class[one]);
    const std::size_t second = leader_of(by_class[other]);
    if (first == second || groups[first].families.empty() || groups[second].families.empty()) continue;
    groups[first].absorb(std::move(groups[second]));
    leaders[second] = first;
  }

  for (ClassGroup& group : groups) weigh(group, splice);
  std::erase_if(groups, [](const ClassGroup& group) { return group.weight == 0; });
  for (ClassGroup& group : groups) group.classes.push_back(&day.gaps);
  return groups;
}

}  // namespace tapewatch::tape
