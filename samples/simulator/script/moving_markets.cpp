#include <algorithm>

#include "samples/simulator/script/moving_series.hpp"
#include "samples/simulator/script/script.hpp"

namespace tapewatch::sim {

// Routers send ISOs to the home venue through better prices. The truth is what each router did, and not what
// OPRA then showed: an honest sweep may find its quote gone, and a lax router may be lucky.

namespace {

using namespace std::chrono_literals;

constexpr Duration spell_length = 1min;

/// An honest router sweeps every better quote, a partial one all but one, and a lax one none.
enum class Router : std::uint8_t { honest, partial, lax };

struct Tempo {
  Duration mean_gap;
  /// By Router.
  std::array<std::string_view, 3> episodes;
};

constexpr std::array<Tempo, 2> tempos{
    {{20s, {"calm_honest_router", "calm_partial_router", "calm_lax_router"}},
     {250ms, {"busy_honest_router", "busy_partial_router", "busy_lax_router"}}}};

/// One decision of a router.
struct Routing {
  Scene scene;
  std::shared_ptr<MovingSeries> series;
  Order home_order;
  std::string_view episode;
  std::vector<Venue> left_out;

  /// The law forgives leaving out a quote that was no better at some moment in the last second.
  bool breaks_the_rule_at(Price price) const {
    return std::ranges::any_of(
        left_out, [&](Venue venue) { return series->has_been_better(venue, home_order.side, price, 1s); });
  }
};

void send_to_venue(const Routing& sweep, Venue venue) {
  Stage& stage = sweep.scene.stage;
  Order order = sweep.home_order;
  const Side side = order.side;
  const Level seen = sweep.series->level(venue, side);
  order.id = stage.members.new_id(order.member);
  order.price = seen.price;
  order.size = seen.size;
  if (stage.options.with_routes) stage.members.send(Route{order, venue});
  if (stage.random.one_in(6)) stage.agenda.after(100us, [=] { sweep.series->flinch(venue, side); });

  // Without the routes, nothing ties this print to the home order, so it is a violation of its own.
  const bool stands_alone = !stage.options.with_routes && sweep.breaks_the_rule_at(seen.price);
  stage.agenda.after(stage.random.between(200us, 2ms), [=] {
    if (!sweep.series->take(venue, side, seen.price, seen.size, 'S') || !stands_alone) return;
    sweep.scene.plant({Intent::abuse, "iso_trade_through", sweep.episode}, Trade{order.instrument, venue});
  });
}

void route_order(Scene scene, const std::shared_ptr<MovingSeries>& series, const Tempo& tempo) {
  Stage& stage = scene.stage;
  Random& random = stage.random;
  scene.time = stage.agenda.now();
  const Side side = random.side();
  const Price price = stage.venue.top(scene.contract.symbol)[opposite(side)].value().price;
  std::vector<Venue> better = random.shuffled(scene.pit.venues);
  std::erase_if(better, [&](Venue venue) { return !beyond(side, price, series->level(venue, side).price); });
  if (better.empty()) return;

  const auto router = !stage.options.plants_abuse || !random.one_in(3) ? Router::honest
                      : random.one_in(3)                               ? Router::partial
                                                                       : Router::lax;
  const std::string& member = stage.anyone();
  Order order = scene.order(member, scene.contract.symbol, side, random.between(1, 10), price);
  order.tif = TimeInForce::ioc;
  order.flags.set(OrderFlag::iso);
  stage.members.send(order);

  const auto first_swept = router == Router::honest    ? better.begin()
                           : router == Router::partial ? better.begin() + 1
                                                       : better.end();
  const Routing sweep{
      scene, series, order, tempo.episodes[static_cast<std::size_t>(router)], {better.begin(), first_swept}};
  std::for_each(first_swept, better.end(), [&](Venue venue) { send_to_venue(sweep, venue); });
  scene.plant({sweep.breaks_the_rule_at(price) ? Intent::abuse : Intent::innocent, "iso_trade_through",
               sweep.episode},
              order);
}

void play_spell(const Scene& scene, const Tempo& tempo) {
  const auto series = MovingSeries::start(scene, tempo.mean_gap, scene.time + spell_length);
  Random& random = scene.stage.random;
  for (Duration offset{}; offset < spell_length - 1s; offset += random.between(3s, 5s)) {
    scene.at(offset, [scene, series, &tempo] { route_order(scene, series, tempo); });
  }
}

}  // namespace

void stage_moving_markets(Stage& stage) {
  for (std::int64_t count = 0; count < stage.options.spells; ++count) {
    const Tempo& tempo = tempos[static_cast<std::size_t>(count) % tempos.size()];
    stage_during_day(stage, spell_length, [&tempo](const Scene& scene) { play_spell(scene, tempo); });
  }
}

}  // namespace tapewatch::sim
