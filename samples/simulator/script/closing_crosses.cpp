#include "samples/simulator/script/auctions.hpp"
#include "samples/simulator/script/script.hpp"

// Auctions in the last moments of the day, filled in-house or not.

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

enum class TimeLeft : std::uint8_t { under_half, over_half, whole_timer };

Duration draw_time_left(Stage& stage, Mechanism mechanism, TimeLeft left) {
  const Duration timer = timer_of(stage, mechanism);
  if (left == TimeLeft::under_half) return stage.random.between(4ms, timer / 2 - 2ms);
  if (left == TimeLeft::over_half) return stage.random.between(timer / 2 + 2ms, timer);
  return stage.random.between(timer + 2ms, 1900ms);
}

void stage_cross(Stage& stage, Intent intent, std::string_view episode, TimeLeft left,
                 const AuctionPlan& plan) {
  const PlantedLabel label{intent, "close_truncated_cross", episode};
  if (!stage.plays(label)) return;
  stage_before_close(stage, draw_time_left(stage, plan.mechanism, left),
                     [label, plan](const Scene& scene) { scene.plant(label, play_auction(scene, plan)); });
}

// The order that trades is not the one that started the auction.
Order cross_after_penny_replace(const Scene& scene, const Affiliates& group) {
  Order order = start_complex_auction(scene, group.first, auction_size(scene.stage.random));
  const Price price = advance(opposite(scene.side), *order.price, 1_cents);
  scene.replace(200us, order, price);
  respond(scene, response_time(scene, timer_of(scene.stage, Mechanism::complex)), order, {group.second},
          price);
  return order;
}

Order cross_behind_decoy(const Scene& scene, const Affiliates& group) {
  Order decoy = start_complex_auction(scene, group.second, 1);
  const Order real = scene.order(group.second, decoy.instrument, scene.side, 500, decoy.price);
  scene.send(200us, real);
  respond(scene, response_time(scene, timer_of(scene.stage, Mechanism::complex)), real, {group.first},
          *real.price);
  return decoy;
}

void stage_abusive_crosses(Stage& stage) {
  const MemberRoles& roles = stage.roles;
  const std::string& habitual = roles.habitual_crosser;
  const Affiliates& occasional =
      roles
          .occasional_crossers[static_cast<std::size_t>(stage.day_number) % roles.occasional_crossers.size()];
  const Mechanism paired = stage.random.one_in(2) ? Mechanism::prime : Mechanism::cprime;
  const Quantity own_percent = 10 * stage.random.between(5, 9);
  const std::vector<Responder> mostly_affiliate{{occasional.second, own_percent},
                                                {stage.any_maker(), 100 - own_percent}};

  const auto abuse = [&](std::string_view episode, const AuctionPlan& plan) {
    stage_cross(stage, Intent::abuse, episode, TimeLeft::under_half, plan);
  };
  abuse("own_response", {Mechanism::complex, habitual, {{habitual}}});
  abuse("affiliate_response", {Mechanism::complex, occasional.first, mostly_affiliate});
  abuse("paired_contra", {paired, occasional.first});

  if (!stage.options.plants_abuse) return;
  const auto evasion = [&](std::string_view episode, Order (*play)(const Scene&, const Affiliates&)) {
    stage_before_close(
        stage, draw_time_left(stage, Mechanism::complex, TimeLeft::under_half),
        [episode, play, &occasional](const Scene& scene) {
          scene.plant({Intent::abuse, "close_truncated_cross", episode}, play(scene, occasional));
        });
  };
  evasion("penny_replace", cross_after_penny_replace);
  evasion("one_lot_decoy", cross_behind_decoy);

  const auto plant_pattern = [&](Intent intent, std::string_view episode, const std::string& member) {
    stage.planted.push_back({.label = {intent, "close_auction_pattern", episode},
                             .time = regular_close(stage.date),
                             .member = member});
  };
  if (stage.day_number >= 2) plant_pattern(Intent::abuse, "crosses_day_after_day", habitual);
  if (stage.day_number >= 3) plant_pattern(Intent::innocent, "crosses_two_days_in_five", occasional.first);
}

// Each has an initiator of its own, so that they add up to no pattern.
void stage_innocent_crosses(Stage& stage) {
  const std::vector<std::string> members = stage.random.shuffled(stage.roles.ordinary);
  const auto innocent = [&](std::string_view episode, TimeLeft left, const AuctionPlan& plan) {
    stage_cross(stage, Intent::innocent, episode, left, plan);
  };
  Random& random = stage.random;
  innocent("filled_by_others", TimeLeft::under_half,
           {any_mechanism(random), members[0], {{stage.any_maker()}}});
  innocent("mostly_filled_by_others", TimeLeft::under_half,
           {Mechanism::complex, members[1], {{members[1], 40}, {stage.any_maker(), 60}}});
  innocent("in_house_with_time_left", TimeLeft::over_half,
           {any_mechanism(random), members[2], {{members[2]}}});
  innocent("in_house_at_full_length", TimeLeft::whole_timer, {Mechanism::prime, members[3]});
  innocent("contested_prime", TimeLeft::under_half,
           {Mechanism::prime, members[4], {{.member = stage.any_maker(), .at_stop_price = true}}});
}

// Its last PRIME leaves members time to answer, and none does.
void stage_wholesaler(Stage& stage) {
  const std::string& wholesaler = stage.roles.wholesaler;
  for (int count = 0; count < 20; ++count) {
    AuctionPlan plan{Mechanism::prime, wholesaler};
    if (stage.random.one_in(2)) plan.responders = {{stage.any_maker(), 50}};
    stage_during_day(stage, [plan](const Scene& scene) { play_auction(scene, plan); });
  }
  stage_before_close(stage, stage.random.between(12ms, 48ms), [&wholesaler](const Scene& scene) {
    scene.plant({Intent::innocent, "close_truncated_cross", "wholesaler_at_the_bell"},
                play_auction(scene, {Mechanism::prime, wholesaler}));
  });
}

}  // namespace

void stage_closing_crosses(Stage& stage) {
  stage_abusive_crosses(stage);
  stage_innocent_crosses(stage);
  stage_wholesaler(stage);
}

}  // namespace tapewatch::sim
