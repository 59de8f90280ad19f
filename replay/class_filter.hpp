#pragma once

#include <set>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "decoders/root_choice.hpp"
#include "model/event.hpp"
#include "model/shard.hpp"

namespace tapewatch {

/// The name that an underlying shares with the roots that trade on it, as far as names can tell:
/// SDS for SDS1, QQQ for 2QQQ, BRKB for BRK.B, SPX for SPXW.
std::string class_family(std::string_view root_or_underlying);

/// Which events belong to a replay of some underlyings, or of one shard. A definition ties a root to
/// its underlying; without one, its name does.
class ClassFilter final : public RootChoice {
 public:
  ClassFilter(const std::vector<std::string>& underlyings, Shard shard);

  bool keeps_everything() const { return families_.empty() && shard_.is_whole_day(); }

  /// Must see every event, since it learns from definitions and remembers whose orders are whose.
  bool keeps(const Event& event);

 private:
  bool decide(std::uint64_t root_bits) const override;
  bool keeps_family(const std::string& family) const;
  bool keeps_instrument(const Instrument& instrument);
  bool learn(const SeriesDefinition& definition);

  /// Notes the verdict for the later messages that will name only this id.
  bool remember(std::string_view scope, std::string_view id, bool kept);
  bool remember_order(const std::string& member, const std::string& id, bool kept);
  /// What belongs to no known class goes to the first shard.
  bool recall(std::string_view scope, std::string_view id) const;
  bool keeps_report(const Report& report);

  std::set<std::string> families_;
  Shard shard_;
  absl::flat_hash_map<std::uint64_t, std::string> defined_families_;
  absl::flat_hash_map<std::uint64_t, bool> ids_;
};

}  // namespace tapewatch
