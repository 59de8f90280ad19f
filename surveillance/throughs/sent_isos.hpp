#pragma once

#include <deque>
#include <string>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "model/settings.hpp"
#include "surveillance/throughs/execution.hpp"

namespace tapewatch {

/// An ISO as its member sent it, to the home venue or to another.
struct SentIso {
  TicketRef ticket;
  SeriesId series{};
  Venue venue{};
  bool is_route = false;
  /// What its group showed at the home venue's best prices as it arrived, if the market was crossed.
  Bbo own_at_home;
  /// What its venue has reported of it.
  Quantity reported_size = 0;
  std::optional<Price> worst_reported;
  bool was_rejected = false;
  std::optional<Timestamp> cancelled_at;
  /// How much of it prints are known to be, and how much anonymous prints have been taken to be.
  Quantity linked_size = 0;
  Quantity claimed_size = 0;

  const Order& order() const { return ticket->order; }
  Timestamp time() const { return ticket->received; }
  /// The most that it can have traded.
  Quantity most_traded() const { return was_rejected || cancelled_at ? reported_size : order().size; }
};

/// The members' own record of their recent ISOs. Affiliates may route for each other, so a member's
/// ISOs are its group's.
class SentIsos {
 public:
  explicit SentIsos(const Settings& settings) : settings_(settings) {}

  /// False for a second record of one that it holds.
  bool add(SentIso iso);
  void on_report(const Report& report, Timestamp time);
  void link_print(const Order& order, Quantity size);
  void forget_before(Timestamp time);

  /// Null if it is no recent ISO to that venue.
  const SentIso* find(const Order& order, Venue venue) const;
  /// The ISOs of the execution's group in its series and on its side, within the race, oldest first.
  std::vector<const SentIso*> sweep_of(const Execution& execution) const;
  /// The ISO that an anonymous print would be the fill of, if one has that much left.
  const SentIso* claim(const Execution& print);

 private:
  using Name = std::pair<std::string, std::string>;

  /// With no venue, the ISO to the home venue, or else the last route.
  SentIso* named(const std::string& member, const std::string& id, std::optional<Venue> venue) const;

  template <typename Visit>
  void each_in_race(const Execution& execution, Visit visit) const;

  const Settings& settings_;
  /// Oldest first. The indexes below point into it.
  std::deque<SentIso> log_;
  absl::flat_hash_map<SeriesId, std::deque<SentIso*>> by_series_;
  absl::flat_hash_map<Name, std::vector<SentIso*>> by_name_;
};

}  // namespace tapewatch
