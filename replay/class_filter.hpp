#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "decoders/root_filter.hpp"
#include "model/event.hpp"
#include "model/shard.hpp"

namespace tapewatch {

/// Which events belong to a replay of some underlyings, or of one shard. A definition ties a root to
/// its underlying; without one, its name does.
class ClassFilter final : public RootFilter {
 public:
  /// `patience` is how long a report may come before its order.
  ClassFilter(const std::vector<std::string>& underlyings, Shard shard, Duration patience);

  bool keeps_everything() const { return families_.empty() && shard_.is_whole_day(); }

  /// Must see every event, since it learns from definitions and remembers whose orders are whose.
  /// A shard does not keep a report that it cannot place yet: that waits for its order.
  bool keeps(const Event& event);

  /// The waiting reports that have turned out to be this shard's. Call after each keeps().
  std::vector<Event> take_waiting(Timestamp now);
  /// Forgets the day's ids, and returns what is left to take.
  std::vector<Event> end_day();

 private:
  /// Beyond this the oldest stops waiting.
  static constexpr std::size_t max_waiting = 1024;

  /// Whether what bore an id was kept. A member may use one id in several classes.
  struct Uses {
    bool latest = false;
    bool any = false;
  };

  bool decide(std::uint64_t root_bits) const override;
  bool keeps_family(const std::string& family) const;
  bool keeps_instrument(const Instrument& instrument);
  /// What belongs to no known class goes to the first shard.
  bool keeps_strays() const { return shard_.index == 0; }
  bool learn(const SeriesDefinition& definition);

  /// Notes the verdict for the later messages that will name only this id.
  bool remember(std::string_view scope, std::string_view id, bool kept);
  bool remember_order(const std::string& member, const std::string& id, bool kept);
  std::optional<Uses> recall(std::string_view scope, std::string_view id) const;
  Uses recall_or_stray(std::string_view scope, std::string_view id) const;

  bool keeps_order(const std::string& member, const std::string& id, bool kept);
  bool keeps_report(const Event& event, const Report& report);
  void stop_waiting(Event event, bool kept);

  std::set<std::string> families_;
  Shard shard_;
  Duration patience_;
  absl::flat_hash_map<std::uint64_t, std::string> defined_families_;
  absl::flat_hash_map<std::uint64_t, Uses> ids_;
  std::deque<Event> waiting_;
  std::vector<Event> placed_;
};

}  // namespace tapewatch
