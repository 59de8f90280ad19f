#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <absl/container/btree_set.h>
#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include "model/event.hpp"

namespace tapewatch {

/// Which class each event of a day belongs to. A class is an underlying with the roots that trade on it. A
/// definition ties a root to its underlying; without one, its name does. A message that names only an id goes
/// where that id has been.
class EventClasses {
 public:
  using Id = std::uint32_t;
  using Ids = absl::InlinedVector<Id, 2>;

  // These two stand for no class, and have names that no family can.
  static constexpr Id unknown_ids = 0;
  static constexpr Id unknown_products = 1;
  static constexpr std::string_view unknown_ids_family = "?id";
  static constexpr std::string_view unknown_products_family = "?product";

  /// A report that came before its order.
  struct Placed {
    Event event;
    /// As given to place().
    std::uint64_t tag = 0;
    Id its_class = unknown_ids;
  };

  /// `patience` is how long a report may wait for its order. Without it, none waits.
  explicit EventClasses(std::optional<Duration> patience);

  /// Must see every event, since it learns from definitions and remembers whose orders are whose. No class
  /// is returned for a report that waits, nor for an event that is about none, such as a gap.
  Ids place(const Event& event, std::uint64_t tag = 0);
  /// The reports that wait no longer. Call after each place(), and with `never` at the end of the day.
  std::vector<Placed> take_placed(Timestamp now);
  void forget_ids();

  Id of_instrument(const Instrument& instrument);
  std::string family_of_root(std::uint64_t root_bits) const;
  const std::string& family(Id id) const { return families_[id]; }
  std::size_t count() const { return families_.size(); }

  const absl::flat_hash_map<std::uint64_t, Id>& defined_roots() const { return defined_roots_; }
  /// Pairs of classes of which something in one bears on the other.
  const std::set<std::pair<Id, Id>>& ties() const { return ties_; }

 private:
  /// Beyond this the oldest stops waiting.
  static constexpr std::size_t max_waiting = 1024;

  Id of_family(const std::string& family);
  Id of_root(std::uint64_t root_bits);
  Id learn(const SeriesDefinition& definition);
  Id tie(Id one, Id other);
  Ids of_name(const std::string& underlying_or_root);
  Ids of_mass_cancel(const MassCancel& cancel);

  /// Notes the class for the later messages that will name only this id.
  Id remember(std::string_view scope, std::string_view id, Id its_class);
  /// The classes that the id has been in, the latest first. A member may use one id in several.
  Ids uses_of(std::string_view scope, std::string_view id) const;
  /// The same for a message that names the id, which ties them. It is never empty.
  Ids recall(std::string_view scope, std::string_view id);
  bool knows_order(const std::string& member, const std::string& id) const;
  /// A fill of no known class is paired with the others that have its trade id.
  void meet_by_trade(const std::string& trade_id, Id its_class);

  Id place_order(const std::string& member, const std::string& id, Id its_class);
  Id place_cross(const Cross& cross);
  Ids place_report(const Event& event, const Report& report, std::uint64_t tag);
  void stop_waiting(Placed&& report, Id its_class);

  std::optional<Duration> patience_;
  std::vector<std::string> families_;
  absl::flat_hash_map<std::string, Id> by_family_;
  absl::flat_hash_map<std::uint64_t, Id> by_root_;
  absl::flat_hash_map<std::uint64_t, Id> defined_roots_;
  std::set<std::pair<Id, Id>> ties_;

  // By a hash of the scope and the id.
  absl::flat_hash_map<std::uint64_t, Id> latest_uses_;
  absl::flat_hash_map<std::uint64_t, absl::btree_set<Id>> earlier_uses_;
  absl::flat_hash_map<std::string, absl::btree_set<Id>> by_member_;
  /// The orders of the reports that waited in vain.
  absl::flat_hash_set<std::uint64_t> unplaced_;
  bool has_nameless_replace_ = false;
  std::deque<Placed> waiting_;
  std::vector<Placed> placed_;
};

}  // namespace tapewatch
