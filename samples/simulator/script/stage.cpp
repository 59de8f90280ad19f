#include "samples/simulator/script/stage.hpp"

#include <algorithm>

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

/// A pit is kept this long either side of a main act.
constexpr Duration scene_reach = scene_lead + 2s;

bool book_pit(Stage& stage, Pit& pit, Timestamp time, Duration length, const Plan& plan) {
  if (!pit.is_free(time - scene_reach, time + length + scene_reach)) return false;
  pit.reserved[time - scene_reach] = time + length + scene_reach;
  const auto restore = [&stage, &pit] {
    pit.home_half_width.reset();
    if (stage.agenda.now() < pit.close) stage.quoters.requote(pit);
  };
  stage.agenda.at(time - scene_lead - 1s, restore);
  stage.agenda.at(time - scene_lead, [&stage, &pit, time, plan] { plan(scene_in(stage, pit, time)); });
  stage.agenda.at(time + length + scene_lead, restore);
  return true;
}

}  // namespace

Timestamp Stage::open() const { return from_eastern(date, 9h + 30min); }

Order Scene::order(const std::string& member, const Instrument& instrument, Side order_side, Quantity size,
                   std::optional<Price> price) const {
  constexpr std::array origins{Origin::priority_customer, Origin::priority_customer, Origin::customer,
                               Origin::firm, Origin::broker_dealer};
  Order made{stage.members.new_id(member), member, Origin::market_maker, instrument, order_side, size, price};
  if (std::ranges::binary_search(stage.roles.makers, member)) {
    made.tif = TimeInForce::ioc;
    made.flags.set(OrderFlag::equote);
  } else {
    made.origin = stage.random.pick(origins);
  }
  return made;
}

void Scene::send(Duration offset, const Order& order, Lapse lapse) const {
  at(offset, [&members = stage.members, order, lapse] { members.send(order, lapse); });
}

void Scene::cancel(Duration offset, const Order& order) const {
  at(offset, [&members = stage.members, order] { members.cancel(order); });
}

Order Scene::replace(Duration offset, const Order& order, Price price, Lapse lapse) const {
  Order successor = order;
  successor.id = stage.members.new_id(order.member);
  successor.price = price;
  at(offset,
     [&members = stage.members, order, successor, lapse] { members.replace(order, successor, lapse); });
  return successor;
}

void Scene::plant(const PlantedLabel& label, const Order& order) const {
  const Instrument instrument =
      order.flags.has(OrderFlag::equote) ? order.instrument : encode::as_fix_states_it(order).instrument;
  stage.planted.push_back({label, time, stage.venue.settings().venue, instrument, order.member, order.id});
}

void Scene::plant(const PlantedLabel& label, const Trade& print) const {
  stage.planted.push_back({label, time, print.venue, print.instrument});
}

Scene scene_in(Stage& stage, Pit& pit, Timestamp time) {
  return {stage, pit, time, stage.random.side(), stage.random.pick(pit.contracts)};
}

// The options' limits leave most pits free at any time, so the searches end quickly.

void stage_during_day(Stage& stage, Duration length, const Plan& plan) {
  const Duration span = regular_close(stage.date) - stage.open();
  for (bool booked = false; !booked;) {
    const Timestamp time = stage.open() + stage.random.between(5min, span - 5min);
    booked = book_pit(stage, stage.random.pick(stage.pits), time, length, plan);
  }
}

void stage_during_day(Stage& stage, const Plan& plan) { stage_during_day(stage, {}, plan); }

void stage_before_close(Stage& stage, Duration before, const Plan& plan) {
  for (bool booked = false; !booked;) {
    Pit& pit = stage.random.pick(stage.pits);
    booked = book_pit(stage, pit, pit.close - before, before, plan);
  }
}

void stage_episodes(Stage& stage, std::span<const Episode> episodes) {
  for (const Episode& episode : episodes) {
    if (!stage.plays(episode.label)) continue;
    for (std::int64_t count = 0; count < stage.options.episodes; ++count) {
      stage_during_day(stage, [episode](const Scene& scene) { episode.plan(scene, episode.label); });
    }
  }
}

}  // namespace tapewatch::sim
