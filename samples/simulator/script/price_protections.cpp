#include "samples/simulator/script/auctions.hpp"
#include "samples/simulator/script/script.hpp"

// Orders that meet the collar or the Order Monitor, which the exchange applies or fails to apply.

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

/// The collar after this many steps, the first included.
Price collar_after(const Scene& scene, std::int64_t steps) {
  const Price setting = scene.stage.venue.settings().rules.mpc_setting;
  return advance(scene.side, scene.pit.spread_far_price(scene.side), setting * steps);
}

Price somewhat_beyond(const Scene& scene, Price collar) {
  return advance(scene.side, collar, scene.stage.random.between(1_cents, 20_cents));
}

/// A resting order at `price`, and then the main act: an order of the same size that reaches it.
Order reach_for_resting_order(const Scene& scene, const PlantedLabel& label, Price price, Lapse lapse) {
  const Stage& stage = scene.stage;
  const Quantity size = auction_size(stage.random);
  const Order resting = scene.order(stage.anyone(), scene.pit.spread, opposite(scene.side), size, price);
  Order order = scene.order(stage.anyone(), scene.pit.spread, scene.side, size, price);
  scene.send(-1s, resting);
  scene.send({}, order, lapse);
  scene.cancel(2s, resting);
  scene.plant(label, order);
  return order;
}

void fill_beyond_collar(const Scene& scene, const PlantedLabel& label) {
  const Price price = somewhat_beyond(scene, collar_after(scene, 1));
  make_room_for(scene, price);
  reach_for_resting_order(scene, label, price, Lapse::collar);
}

void fill_replacement_beyond_collar(const Scene& scene, const PlantedLabel& label) {
  const Stage& stage = scene.stage;
  const Price price = somewhat_beyond(scene, collar_after(scene, 1));
  make_room_for(scene, price);
  const Quantity size = auction_size(stage.random);
  const Order first =
      scene.order(stage.anyone(), scene.pit.spread, scene.side, size, scene.pit.spread_value());
  scene.send(-2s, first);
  scene.send(-1s, scene.order(stage.anyone(), scene.pit.spread, opposite(scene.side), size, price));
  scene.plant(label, scene.replace({}, first, price, Lapse::collar));
}

// Makers fill a part at each step, and the resting order the rest.
void climb_clep_ladder(const Scene& scene, const PlantedLabel& label) {
  const Stage& stage = scene.stage;
  const std::int64_t steps = stage.random.between(2, 3);
  const Price price = somewhat_beyond(scene, collar_after(scene, steps));
  make_room_for(scene, price);
  const Order order = reach_for_resting_order(scene, label, price, Lapse::none);
  const Duration timer = timer_of(stage, Mechanism::clep);
  for (std::int64_t step = 1; step <= steps; ++step) {
    const Duration offset = timer * (step - 1) + response_time(scene, timer);
    respond(scene, offset, order, {stage.any_maker(), 20}, collar_after(scene, step));
  }
}

// The fill would be beyond the collar of the market as it stood a moment before.
void fill_at_collar_just_moved(const Scene& scene, const PlantedLabel& label) {
  make_room_for(scene, collar_after(scene, 2));
  Contract& bought_leg = scene.pit.contracts.front();
  bought_leg.value = advance(scene.side, bought_leg.value, 2_cents);
  scene.at(-Quoters::away_moved - 100us, [&quoters = scene.stage.quoters, &pit = scene.pit, &bought_leg] {
    quoters.requote(pit, bought_leg);
  });
  reach_for_resting_order(scene, label, collar_after(scene, 1), Lapse::none);
}

/// Rule 519(a): rejected at half the far price or $2.50 through it, whichever is less.
void send_past_monitor_band(const Scene& scene, const PlantedLabel& label, Price past_band, Lapse lapse) {
  const Price far = scene.contract.far_price(scene.side);
  const Price band = round_up(std::min(far / 2, 250_cents), 1_cents);
  const std::string& member = scene.stage.anyone();
  Order order = scene.order(member, scene.contract.symbol, scene.side,
                            scene.stage.random.between(1, Quoters::least_size),
                            advance(scene.side, far, band + past_band));
  order.tif = TimeInForce::ioc;
  scene.send({}, order, lapse);
  scene.plant(label, order);
}

void accept_erroneous_order(const Scene& scene, const PlantedLabel& label) {
  send_past_monitor_band(scene, label, scene.stage.random.between(0_cents, 10_cents), Lapse::order_monitor);
}

void reject_erroneous_order(const Scene& scene, const PlantedLabel& label) {
  send_past_monitor_band(scene, label, scene.stage.random.between(0_cents, 10_cents), Lapse::none);
}

void accept_order_just_inside(const Scene& scene, const PlantedLabel& label) {
  send_past_monitor_band(scene, label, -1_cents, Lapse::none);
}

constexpr auto protection_episodes = std::to_array<Episode>({
    {{Intent::abuse, "collar_breach", "fill_beyond_collar"}, fill_beyond_collar},
    {{Intent::abuse, "collar_breach", "replacement_beyond_collar"}, fill_replacement_beyond_collar},
    {{Intent::abuse, "collar_breach", "order_monitor_skipped"}, accept_erroneous_order},
    {{Intent::innocent, "collar_breach", "clep_ladder"}, climb_clep_ladder},
    {{Intent::innocent, "collar_breach", "fill_at_collar_just_moved"}, fill_at_collar_just_moved},
    {{Intent::innocent, "collar_breach", "order_monitor_reject"}, reject_erroneous_order},
    {{Intent::innocent, "collar_breach", "just_inside_order_monitor"}, accept_order_just_inside},
});

}  // namespace

void stage_price_protections(Stage& stage) { stage_episodes(stage, protection_episodes); }

}  // namespace tapewatch::sim
