#include "samples/simulator/script/auctions.hpp"
#include "samples/simulator/script/script.hpp"

// Auctions that trade outside the cNBBO. A maker fills each, after its full timer.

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

struct ClosingMark {
  Intent intent;
  std::string_view episode;
  Order (*play)(const Scene&, const std::string& member);
};

constexpr auto closing_marks = std::to_array<ClosingMark>({
    {Intent::abuse, "complex_auction", mark_in_complex_auction},
    {Intent::abuse, "clep", mark_in_clep},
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
