#include "samples/simulator/script/auctions.hpp"
#include "samples/simulator/script/script.hpp"

// Auctions that trade outside the market, after their full timer.

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

Price outside_market_by(const Scene& scene, Price distance) {
  return advance(scene.side, scene.pit.spread_far_price(scene.side), distance);
}

Order outside_order(const Scene& scene, const std::string& member, Price limit) {
  make_room_for(scene, limit);
  return scene.order(member, scene.pit.spread, scene.side, auction_size(scene.stage.random), limit);
}

void fill_by_maker(const Scene& scene, const Order& order, Mechanism mechanism, Price price) {
  scene.send({}, order);
  const Duration offset = response_time(scene, timer_of(scene.stage, mechanism));
  respond(scene, offset, order, {scene.stage.any_maker()}, price);
}

Order auction_outside_by(const Scene& scene, const std::string& member, Price least, Price most) {
  Order order =
      outside_order(scene, member, outside_market_by(scene, scene.stage.random.between(least, most)));
  order.flags.set(OrderFlag::aoa);
  fill_by_maker(scene, order, Mechanism::complex, *order.price);
  return order;
}

Order mark_in_complex_auction(const Scene& scene, const std::string& member) {
  return auction_outside_by(scene, member, 10_cents, 24_cents);
}

Order mark_in_clep(const Scene& scene, const std::string& member) {
  const Price setting = scene.stage.venue.settings().rules.mpc_setting;
  Order order = outside_order(scene, member, outside_market_by(scene, setting + 10_cents));
  fill_by_maker(scene, order, Mechanism::clep, outside_market_by(scene, setting));
  return order;
}

Order trade_just_outside(const Scene& scene, const std::string& member) {
  return auction_outside_by(scene, member, 1_cents, 9_cents);
}

Order mark_then_trade_inside(const Scene& scene, const std::string& member) {
  const Duration later = scene.stage.random.between(210ms, 400ms);
  for (const Side side : both_sides) {
    const Order order =
        scene.order(scene.stage.anyone(), scene.pit.spread, side, 5, scene.pit.spread_value());
    scene.send(side == Side::buy ? later : later + 5ms, order);
  }
  return mark_in_complex_auction(scene, member);
}

// The auctioned order gets the good price: it sells above the offer, or buys below the bid.
Order mark_by_contra_order(const Scene& scene, const std::string& member) {
  Order agency =
      outside_order(scene, member, outside_market_by(scene, scene.stage.random.between(10_cents, 24_cents)));
  agency.side = opposite(scene.side);
  return start_paired_auction(scene, agency);
}

// Only an ISO PRIME can start outside a series' NBBO, and this one sweeps nothing. Before there was one, a
// later trade that stays at the mark stands in.
Order mark_then_print_in_vain(const Scene& scene, const std::string& member) {
  Stage& stage = scene.stage;
  if (!stage.venue.settings().in_force(RuleSwitch::iso_prime, stage.date)) {
    Order order = mark_in_complex_auction(scene, member);
    for (const Side side : both_sides) {
      scene.send(side == Side::buy ? 300ms : 305ms,
                 scene.order(stage.anyone(), order.instrument, side, 1, order.price));
    }
    return order;
  }
  const Contract& contract = scene.contract;
  scene.pit.home_half_width = contract.half_width + 20_cents;
  stage.quoters.requote(scene.pit);
  Order agency = scene.order(member, contract.symbol, scene.side, auction_size(stage.random),
                             advance(scene.side, contract.far_price(scene.side), 15_cents));
  agency.flags.set(OrderFlag::iso);
  Trade print{contract.symbol, scene.pit.venues.front(), contract.value, 1, 'I'};
  scene.at(300ms, [&stage, print] { stage.quoters.publish(print); });
  print.condition = 'A';
  scene.at(scene_lead, [&stage, print] { stage.quoters.publish(print); });
  scene.plant({Intent::abuse, "iso_trade_through", "unswept_mark"}, agency);
  return start_paired_auction(scene, agency);
}

// By the time that it trades, the market has come to its price.
Order trade_where_market_goes(const Scene& scene, const std::string& member) {
  const Price distance = scene.stage.random.between(10_cents, 20_cents);
  scene.at(50ms, [&quoters = scene.stage.quoters, &pit = scene.pit, side = scene.side, distance] {
    Contract& bought_leg = pit.contracts.front();
    bought_leg.value = advance(side, bought_leg.value, distance);
    quoters.requote(pit, bought_leg);
  });
  return auction_outside_by(scene, member, distance, distance);
}

struct ClosingMark {
  Intent intent;
  std::string_view episode;
  Order (*play)(const Scene&, const std::string& member);
};

constexpr auto closing_marks = std::to_array<ClosingMark>({
    {Intent::abuse, "complex_auction", mark_in_complex_auction},
    {Intent::abuse, "clep", mark_in_clep},
    {Intent::abuse, "by_contra_order", mark_by_contra_order},
    {Intent::abuse, "later_print_in_vain", mark_then_print_in_vain},
    {Intent::innocent, "market_moved", trade_where_market_goes},
    {Intent::innocent, "just_outside", trade_just_outside},
    {Intent::innocent, "later_trade_inside", mark_then_trade_inside},
});

constexpr std::array midday_marks{
    Episode{{Intent::innocent, "close_marking", "midday"}, [](const Scene& scene, const PlantedLabel& label) {
              scene.plant(label, mark_in_complex_auction(scene, scene.stage.anyone()));
            }}};

}  // namespace

void stage_closing_marks(Stage& stage) {
  // Each has an initiator of its own, so that they add up to no pattern.
  const std::vector<std::string> members = stage.random.shuffled(stage.roles.ordinary);
  assert(members.size() >= closing_marks.size());
  auto member = members.begin();
  for (const ClosingMark& mark : closing_marks) {
    const PlantedLabel label{mark.intent, "close_marking", mark.episode};
    if (!stage.plays(label)) continue;
    stage_before_close(stage, stage.random.between(500ms, 1990ms),
                       [label, play = mark.play, initiator = *member++](const Scene& scene) {
                         scene.plant(label, play(scene, initiator));
                       });
  }
  stage_episodes(stage, midday_marks);
}

}  // namespace tapewatch::sim
