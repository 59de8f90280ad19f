#include "samples/simulator/script/auctions.hpp"
#include "samples/simulator/script/script.hpp"

// Conduct that shows only over a whole day's auctions. Each one runs its full timer at a fair price.

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

enum class When : std::uint8_t { closing, midday };

/// With no responder named, two makers share each auction, so that neither is ever its only contra side.
void stage_auctions(Stage& stage, std::int64_t count, When when, const std::string& initiator,
                    const std::string& responder = {}) {
  for (; count > 0; --count) {
    AuctionPlan plan{any_mechanism(stage.random), initiator, {{responder}}};
    if (responder.empty()) {
      const std::vector<std::string> makers = stage.random.shuffled(stage.roles.makers);
      plan.responders = {{makers[0], 50}, {makers[1], 50}};
    }
    const Plan play = [plan](const Scene& scene) { play_auction(scene, plan); };
    when == When::closing ? stage_before_close(stage, stage.random.between(210ms, 1990ms), play)
                          : stage_during_day(stage, play);
  }
}

/// Says whether the conduct is to be played, and if so lists it.
bool plant_conduct(Stage& stage, const PlantedLabel& label, const std::string& member) {
  if (!stage.plays(label)) return false;
  stage.planted.push_back({.label = label, .time = regular_close(stage.date), .member = member});
  return true;
}

void stage_bunching(Stage& stage) {
  constexpr std::string_view detector = "close_auction_pattern";
  const MemberRoles& roles = stage.roles;
  Random& random = stage.random;
  // Neither affiliate reaches five alone.
  if (plant_conduct(stage, {Intent::abuse, detector, "bunched_at_close"}, roles.bunchers.first)) {
    stage_auctions(stage, 4, When::closing, roles.bunchers.first);
    stage_auctions(stage, random.between(1, 2), When::closing, roles.bunchers.second);
    stage_auctions(stage, random.between(0, 5), When::midday, roles.bunchers.second);
  }
  if (plant_conduct(stage, {Intent::innocent, detector, "busy_all_day"}, roles.busy_closer)) {
    stage_auctions(stage, 5, When::closing, roles.busy_closer);
    stage_auctions(stage, random.between(6, 12), When::midday, roles.busy_closer);
  }
  if (plant_conduct(stage, {Intent::innocent, detector, "four_at_close"}, roles.light_closer)) {
    stage_auctions(stage, 4, When::closing, roles.light_closer);
  }
}

/// Three of the wholesaler's PRIME auctions in one series, in the closing window.
void play_closing_primes(const Scene& scene, const std::vector<Responder>& responders) {
  for (const Duration before : {1500ms, 1000ms, 500ms}) {
    play_auction(scene.later_by(scene.pit.close - before - scene.time),
                 {Mechanism::prime, scene.stage.roles.wholesaler, responders});
  }
}

// A customer's order at the stop price fills all three, ahead of the contra order.
void stage_resting_customer(Stage& stage, const std::string& broker) {
  stage_before_close(stage, 10s, [&broker](const Scene& scene) {
    const Side side = opposite(scene.side);
    Order resting = scene.order(broker, scene.contract.symbol, side, 600,
                                advance(side, scene.contract.far_price(scene.side), 1_cents));
    resting.origin = Origin::priority_customer;
    scene.send({}, resting);
    play_closing_primes(scene, {});
  });
}

// It answers all day, and wins only at the close, when the makers have gone.
void stage_outbid_responder(Stage& stage, const std::string& responder) {
  for (int count = 0; count < 6; ++count) {
    const AuctionPlan plan{Mechanism::prime,
                           stage.anyone(),
                           {{stage.any_maker()}, {.member = responder, .at_stop_price = true}}};
    stage_during_day(stage, [plan](const Scene& scene) { play_auction(scene, plan); });
  }
  stage_before_close(stage, 2s,
                     [&responder](const Scene& scene) { play_closing_primes(scene, {{responder}}); });
}

void stage_meetings(Stage& stage) {
  constexpr std::string_view detector = "close_prearranged";
  const MemberRoles& roles = stage.roles;
  if (plant_conduct(stage, {Intent::abuse, detector, "tipped_responder"}, roles.tipster)) {
    const std::int64_t meetings = stage.random.between(3, 4);
    stage_auctions(stage, meetings, When::closing, roles.tipster, roles.tipped);
    // Four in five is still 80%.
    stage_auctions(stage, meetings - 3, When::midday, stage.anyone(), roles.tipped);
  }
  if (plant_conduct(stage, {Intent::innocent, detector, "maker_answers_everyone"}, roles.makers_regular)) {
    const std::string& maker = stage.any_maker();
    stage_auctions(stage, 3, When::closing, roles.makers_regular, maker);
    for (int others = 0; others < 3; ++others) stage_auctions(stage, 1, When::midday, stage.anyone(), maker);
  }
  if (plant_conduct(stage, {Intent::innocent, detector, "only_two_meetings"}, roles.acquaintance)) {
    stage_auctions(stage, 2, When::closing, roles.acquaintance, roles.acquaintances_responder);
  }
  // These two members answer no other auction.
  if (plant_conduct(stage, {Intent::innocent, detector, "resting_customer"}, roles.wholesaler)) {
    stage_resting_customer(stage, roles.light_closer);
  }
  if (plant_conduct(stage, {Intent::innocent, detector, "outbid_all_day"}, roles.wholesaler)) {
    stage_outbid_responder(stage, roles.busy_closer);
  }
}

}  // namespace

void stage_closing_patterns(Stage& stage) {
  stage_bunching(stage);
  stage_meetings(stage);
}

}  // namespace tapewatch::sim
