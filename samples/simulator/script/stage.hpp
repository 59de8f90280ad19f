#pragma once

#include <functional>
#include <vector>

#include "samples/simulator/planted.hpp"
#include "samples/simulator/script/quoters.hpp"

namespace tapewatch::sim {

/// Everything that one day's script works with.
struct Stage {
  const SimulationOptions& options;
  const MemberRoles& roles;
  Date date;
  /// From 0.
  std::int64_t day_number = 0;
  Agenda& agenda;
  Random& random;
  std::vector<Pit>& pits;
  HomeVenue& venue;
  Members& members;
  Quoters& quoters;
  std::vector<PlantedCase>& planted;

  Timestamp open() const;
  bool plays(const PlantedLabel& label) const {
    return label.intent == Intent::innocent || options.plants_abuse;
  }
  const std::string& anyone() const { return random.pick(roles.ordinary); }
  const std::string& any_maker() const { return random.pick(roles.makers); }
};

/// One thing that happens in one pit. It is planned at once, and played out through the agenda.
struct Scene {
  Stage& stage;
  Pit& pit;
  /// Of its main act, from which offsets count.
  Timestamp time;
  /// Of the member that it is about.
  Side side = Side::buy;
  /// For a scene in one series.
  Contract& contract;

  void at(Duration offset, Agenda::Action action) const { stage.agenda.at(time + offset, std::move(action)); }

  /// A day order with a new id. A maker's is an IOC eQuote.
  Order order(const std::string& member, const Instrument& instrument, Side order_side, Quantity size,
              std::optional<Price> price) const;
  void send(Duration offset, const Order& order, Lapse lapse = Lapse::none) const;
  void cancel(Duration offset, const Order& order) const;

  /// Replaces it at a new price, and returns its successor.
  Order replace(Duration offset, const Order& order, Price price, Lapse lapse = Lapse::none) const;
  /// The same scene with a later main act.
  Scene later_by(Duration offset) const { return {stage, pit, time + offset, side, contract}; }

  void plant(const PlantedLabel& label, const Order& order) const;
  void plant(const PlantedLabel& label, const Trade& print) const;
};

/// Draws the side and the contract.
Scene scene_in(Stage& stage, Pit& pit, Timestamp time);

/// A scene that has a pit to itself. It is planned this long before its main act, in the pit's usual
/// market, and may last as long after.
using Plan = std::function<void(const Scene&)>;
inline constexpr std::chrono::seconds scene_lead{3};

/// Books a free pit at a random time, clear of the open and the close.
void stage_during_day(Stage& stage, const Plan& plan);
/// The same for a scene that lasts this long from its main act.
void stage_during_day(Stage& stage, Duration length, const Plan& plan);
/// Books a free pit from a main act this long before its close, up to that close.
void stage_before_close(Stage& stage, Duration before, const Plan& plan);

/// A scene with the label that goes into the file of planted cases.
struct Episode {
  PlantedLabel label;
  void (*plan)(const Scene&, const PlantedLabel&);
};

/// Each as often as the options say.
void stage_episodes(Stage& stage, std::span<const Episode> episodes);

}  // namespace tapewatch::sim
