#include "samples/simulator/script/auctions.hpp"

#include "engine/auctions/timer.hpp"

namespace tapewatch::sim {

using namespace std::chrono_literals;

namespace {

Order stopped_inside_market(const Scene& scene, const AuctionPlan& plan) {
  const bool is_simple = plan.mechanism == Mechanism::prime;
  const Price far = is_simple ? scene.contract.far_price(scene.side) : scene.pit.spread_far_price(scene.side);
  return scene.order(plan.initiator, is_simple ? Instrument(scene.contract.symbol) : scene.pit.spread,
                     scene.side, auction_size(scene.stage.random),
                     advance(opposite(scene.side), far, 1_cents));
}

}  // namespace

Order start_complex_auction(const Scene& scene, const std::string& initiator, Quantity size) {
  Random& random = scene.stage.random;
  const Price half_width = scene.pit.spread_half_width();
  // At least 65% of the way across the market, where 60% makes it eligible.
  const Price past_value = random.between(round_up(half_width * 3 / 10, 1_cents), half_width - 1_cents);
  Order order = scene.order(initiator, scene.pit.spread, scene.side, size,
                            advance(scene.side, scene.pit.spread_value(), past_value));
  order.flags.set(OrderFlag::aoa);
  if (random.one_in(3)) order.flags.set(OrderFlag::attributable);
  scene.send({}, order);
  scene.cancel(2s, order);
  return order;
}

Order start_paired_auction(const Scene& scene, Order agency) {
  agency.origin = Origin::priority_customer;
  Members& members = scene.stage.members;
  const Cross cross{agency, CrossMechanism::prime, members.new_id(agency.member), agency.member,
                    Origin::firm};
  scene.at({}, [&members, cross] { members.send(cross); });
  return agency;
}

Mechanism any_mechanism(Random& random) {
  constexpr std::array choices{Mechanism::complex, Mechanism::prime, Mechanism::cprime};
  return random.pick(choices);
}

Duration timer_of(const Stage& stage, Mechanism mechanism) {
  return auction_timer(mechanism, stage.venue.settings().rules);
}

Quantity auction_size(Random& random) { return 10 * random.between(1, 20); }

Order play_auction(const Scene& scene, const AuctionPlan& plan) {
  const bool is_paired = plan.mechanism != Mechanism::complex;
  Order order = is_paired ? start_paired_auction(scene, stopped_inside_market(scene, plan))
                          : start_complex_auction(scene, plan.initiator, auction_size(scene.stage.random));
  for (const Responder& responder : plan.responders) {
    const Price price = advance(opposite(scene.side), *order.price,
                                is_paired && !responder.at_stop_price ? 1_cents : 0_cents);
    respond(scene, response_time(scene, timer_of(scene.stage, plan.mechanism)), order, responder, price);
  }
  return order;
}

void respond(const Scene& scene, Duration offset, const Order& auctioned, const Responder& responder,
             Price price) {
  Order response = scene.order(responder.member, auctioned.instrument, opposite(auctioned.side),
                               auctioned.size * responder.percent / 100, price);
  response.tif = TimeInForce::aoc;
  scene.at(offset, [&stage = scene.stage, response]() mutable {
    response.auction_id = stage.venue.auction_in(response.instrument);
    if (!response.auction_id.empty()) stage.members.send(response);
  });
}

Duration response_time(const Scene& scene, Duration timer) {
  const Duration available = std::min(timer, scene.pit.close - scene.time);
  return scene.stage.random.between(300us, std::min<Duration>(available / 2, 10ms));
}

// Each leg as wide as the price is from the spread's value: that puts the price inside the icEBBO, and
// more than 60% of the way across it.
void make_room_for(const Scene& scene, Price price) {
  scene.pit.home_half_width = abs(price - scene.pit.spread_value());
  scene.stage.quoters.requote(scene.pit);
}

}  // namespace tapewatch::sim
