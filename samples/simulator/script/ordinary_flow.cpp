#include <algorithm>

#include "samples/simulator/script/auctions.hpp"
#include "samples/simulator/script/script.hpp"

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

/// Whatever has not traded by then is cancelled, so that an episode finds its pit empty.
constexpr Duration longest_order_life = 20s;

void send_for_a_while(const Scene& scene, Duration offset, const Order& order) {
  scene.send(offset, order);
  scene.cancel(scene.stage.random.between(50ms, longest_order_life), order);
}

Order small_order(const Scene& scene, const Instrument& instrument, Side side, std::optional<Price> price) {
  const std::string& member = scene.stage.anyone();
  return scene.order(member, instrument, side, scene.stage.random.between(1, 60), price);
}

Price national_far_price(const Scene& scene) {
  return scene.stage.venue.national(scene.contract.symbol)[opposite(scene.side)].value();
}

// A step is smaller than any half width, so new quotes never cross old ones.
void move_value(const Scene& scene) {
  Contract& contract = scene.contract;
  const Price moved = advance(scene.side, contract.value, scene.stage.random.between(1_cents, 2_cents));
  contract.value = std::clamp(moved, contract.opening_value - 20_cents, contract.opening_value + 20_cents);
  scene.stage.quoters.requote(scene.pit, contract);
}

// The order arrives after the away venues have moved, and before the makers have.
void pick_off_stale_quote(const Scene& scene) {
  Order order = small_order(scene, scene.contract.symbol, scene.side, scene.contract.far_price(scene.side));
  order.tif = TimeInForce::ioc;
  move_value(scene);
  scene.send(Quoters::away_moved + 100us, order);
}

void trade_away(const Scene& scene) {
  Random& random = scene.stage.random;
  const Quote& quote = scene.stage.quoters.latest(scene.contract, random.pick(scene.pit.venues));
  const Level level = quote.sides[opposite(scene.side)].value();
  if (level.price != national_far_price(scene)) return;
  scene.stage.quoters.publish(Trade{quote.instrument, *quote.venue, level.price,
                                    random.between(1, level.size), random.one_in(4) ? 'S' : 'I'});
}

void take_best_price(const Scene& scene) {
  Random& random = scene.stage.random;
  Order order = small_order(scene, scene.contract.symbol, scene.side, national_far_price(scene));
  if (random.one_in(4)) {
    order.flags.set(OrderFlag::iso);
    order.tif = TimeInForce::ioc;
  } else if (random.one_in(4)) {
    order.price.reset();
  }
  send_for_a_while(scene, {}, order);
}

void rest_and_perhaps_replace(const Scene& scene) {
  Random& random = scene.stage.random;
  const Contract& contract = scene.contract;
  const Price behind = random.between(0_cents, contract.half_width + 2_cents);
  const Order order =
      small_order(scene, contract.symbol, scene.side, advance(opposite(scene.side), contract.value, behind));
  send_for_a_while(scene, {}, order);
  if (random.one_in(3)) {
    const Order successor =
        scene.replace(random.between(5ms, 1s), order, advance(scene.side, *order.price, 1_cents));
    scene.cancel(random.between(2s, longest_order_life), successor);
  }
  if (random.one_in(2)) {
    const Order taker = small_order(scene, contract.symbol, opposite(scene.side), order.price);
    send_for_a_while(scene, random.between(300us, 40ms), taker);
  }
}

void leg_into_books(const Scene& scene) {
  const Pit& pit = scene.pit;
  send_for_a_while(scene, {}, small_order(scene, pit.spread, scene.side, pit.spread_far_price(scene.side)));
}

void meet_on_strategy_book(const Scene& scene) {
  const Pit& pit = scene.pit;
  send_for_a_while(scene, {}, small_order(scene, pit.spread, scene.side, pit.spread_value()));
  const Order taker = small_order(scene, pit.spread, opposite(scene.side), pit.spread_value());
  send_for_a_while(scene, scene.stage.random.between(300us, 40ms), taker);
}

// Never a closing auction: the script counts those.
void hold_auction(const Scene& scene) {
  if (scene.time > scene.pit.close - 10s) return;
  Random& random = scene.stage.random;
  AuctionPlan plan{any_mechanism(random), scene.stage.anyone()};
  for (std::int64_t count = random.between(0, 3); count > 0; --count) {
    plan.responders.push_back(
        {random.one_in(5) ? scene.stage.anyone() : scene.stage.any_maker(), 10 * random.between(2, 12)});
  }
  play_auction(scene, plan);
}

void cross_customers(const Scene& scene) {
  Members& members = scene.stage.members;
  Order agency = small_order(scene, scene.contract.symbol, scene.side, scene.contract.value);
  agency.origin = Origin::priority_customer;
  members.send(Cross{agency, CrossMechanism::customer_cross, members.new_id(agency.member), agency.member,
                     agency.origin});
}

struct OrdinaryAction {
  int percent = 0;
  void (*play)(const Scene&) = nullptr;
};

constexpr std::array<OrdinaryAction, 9> ordinary_actions{{{42, move_value},
                                                          {3, pick_off_stale_quote},
                                                          {22, trade_away},
                                                          {10, take_best_price},
                                                          {10, rest_and_perhaps_replace},
                                                          {3, leg_into_books},
                                                          {3, meet_on_strategy_book},
                                                          {6, hold_auction},
                                                          {1, cross_customers}}};

void play_ordinary_action(Stage& stage) {
  Pit& pit = stage.random.pick(stage.pits);
  const Timestamp now = stage.agenda.now();
  if (now > pit.close - 50ms || !pit.is_free(now, now + longest_order_life)) return;
  std::int64_t draw = stage.random.between(1, 100);
  const auto* action = ordinary_actions.begin();
  for (; draw > action->percent; ++action) draw -= action->percent;
  action->play(scene_in(stage, pit, now));
}

/// Actions are far enough apart for one requote to end before the next begins.
void continue_flow(Stage& stage, Duration mean_gap, Timestamp end) {
  constexpr Duration least_gap = Quoters::makers_moved + 400us;
  const Timestamp next = stage.agenda.now() + stage.random.between(least_gap, 2 * mean_gap - least_gap);
  if (next >= end) return;
  stage.agenda.at(next, [&stage, mean_gap, end] {
    play_ordinary_action(stage);
    continue_flow(stage, mean_gap, end);
  });
}

}  // namespace

void stage_ordinary_flow(Stage& stage) {
  for (const Pit& pit : stage.pits) {
    stage.agenda.at(stage.open() + stage.random.between(100ms, 2s), [&] { stage.quoters.requote(pit); });
    stage.agenda.at(pit.close + 2s, [&] { stage.quoters.close(pit); });
  }
  if (stage.options.actions == 0) return;
  const Timestamp start = stage.open() + 5s;
  const Timestamp end = stage.pits.back().close;
  stage.agenda.at(start, [&stage, end, mean_gap = (end - start) / stage.options.actions] {
    continue_flow(stage, mean_gap, end);
  });
}

}  // namespace tapewatch::sim
