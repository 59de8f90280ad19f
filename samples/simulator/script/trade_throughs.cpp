#include "samples/simulator/script/auctions.hpp"
#include "samples/simulator/script/script.hpp"

// In each episode an away venue betters the usual market, and something then trades at the usual price.

namespace tapewatch::sim {
namespace {

using namespace std::chrono_literals;

/// Long enough before the main act not to be a flicker.
Duration well_before(const Scene& scene) { return -scene.stage.random.between(1010ms, 2500ms); }
/// Inside the look-back.
Duration a_moment(const Scene& scene) { return scene.stage.random.between(300us, 990ms); }
/// While a sweep would still be on its way.
Duration an_instant(const Scene& scene) { return scene.stage.random.between(300us, 20ms); }

/// The first venue stays at the usual best prices. These are the ones that better them.
Venue first_rival(const Scene& scene) { return scene.pit.venues[1]; }
Venue second_rival(const Scene& scene) { return scene.pit.venues[2]; }

Quote better_quote(const Scene& scene, Venue venue, Price improvement) {
  const Side far = opposite(scene.side);
  const Price price = advance(far, scene.contract.far_price(scene.side), improvement);
  Quote quote{scene.contract.symbol, venue};
  quote.sides[far] = Level{price, 3 * scene.stage.random.between(2, 30)};
  quote.sides[scene.side] = Level{advance(far, price, 15_cents), Quoters::least_size};
  return quote;
}

Quote better_quote(const Scene& scene) {
  const Price improvement = scene.stage.random.between(2_cents, scene.contract.half_width * 2 - 1_cents);
  return better_quote(scene, first_rival(scene), improvement);
}

Quote show_quote(const Scene& scene, Duration offset, const Quote& quote) {
  scene.at(offset, [&quoters = scene.stage.quoters, quote] { quoters.quote(quote); });
  return quote;
}

Quote stand_better(const Scene& scene) {
  const Quote quote = better_quote(scene);
  return show_quote(scene, well_before(scene), quote);
}

void show_usual_quote(const Scene& scene, Duration offset, Venue venue) {
  show_quote(scene, offset, scene.stage.quoters.latest(scene.contract, venue));
}

void show_print(const Scene& scene, Duration offset, const Trade& print) {
  scene.at(offset, [&quoters = scene.stage.quoters, print] { quoters.publish(print); });
}

/// An ISO takes this much of the quote.
void sweep_quote(const Scene& scene, Duration offset, const Quote& quote, Quantity size) {
  show_print(scene, offset,
             {quote.instrument, *quote.venue, quote.sides[opposite(scene.side)]->price, size, 'S'});
}

Quantity size_shown(const Scene& scene, const Quote& quote) {
  return quote.sides[opposite(scene.side)]->size;
}

/// A sweep's print comes a little before or after the order that it goes with.
Duration around_the_act(const Scene& scene) { return scene.stage.random.between(-2ms, 20ms); }

Order order_at_usual_price(const Scene& scene, const std::string& member) {
  Order order =
      scene.order(member, scene.contract.symbol, scene.side,
                  scene.stage.random.between(1, Quoters::least_size), scene.contract.far_price(scene.side));
  order.tif = TimeInForce::ioc;
  return order;
}

/// What a member sends to another venue beside its order here.
struct Sweep {
  Quote quote;
  Quantity size = 0;
};

void send_route(const Scene& scene, Order order, const std::optional<Sweep>& sweep) {
  if (!sweep) return;
  order.id = scene.stage.members.new_id(order.member);
  order.price = sweep->quote.sides[opposite(scene.side)]->price;
  order.size = sweep->size;
  order.tif = TimeInForce::ioc;
  order.flags = {OrderFlag::iso};
  if (!scene.stage.options.with_routes) return;
  scene.at(-3ms, [&members = scene.stage.members, route = Route{order, *sweep->quote.venue}] {
    members.send(route);
  });
}

void send_home_iso(const Scene& scene, const PlantedLabel& label, const std::optional<Sweep>& sweep = {}) {
  const Stage& stage = scene.stage;
  Order order =
      order_at_usual_price(scene, !sweep && stage.random.one_in(4) ? stage.any_maker() : stage.anyone());
  order.flags.set(OrderFlag::iso);
  send_route(scene, order, sweep);
  scene.send({}, order);
  scene.plant(label, order);
}

Trade print_at_usual_price(const Scene& scene, const PlantedLabel& label, char type) {
  Trade print{scene.contract.symbol, scene.pit.venues.front(), scene.contract.far_price(scene.side),
              scene.stage.random.between(1, Quoters::least_size), type};
  show_print(scene, {}, print);
  scene.plant(label, print);
  return print;
}

/// The main act in the form that the label's detector looks for.
void trade_at_usual_price(const Scene& scene, const PlantedLabel& label,
                          const std::optional<Sweep>& sweep = {}) {
  if (label.detector == "iso_trade_through") return send_home_iso(scene, label, sweep);
  print_at_usual_price(scene, label, 'I');
}

/// On a day before ISO PRIME existed, a plain ISO.
void send_iso_prime(const Scene& scene, const PlantedLabel& label, const std::optional<Sweep>& sweep = {}) {
  const Stage& stage = scene.stage;
  if (!stage.venue.settings().in_force(RuleSwitch::iso_prime, stage.date))
    return send_home_iso(scene, label, sweep);
  Order agency = order_at_usual_price(scene, stage.anyone());
  agency.origin = Origin::priority_customer;
  agency.tif = TimeInForce::day;
  agency.size += 50;
  agency.flags.set(OrderFlag::iso);
  send_route(scene, agency, sweep);
  start_paired_auction(scene, agency);
  scene.plant(label, agency);
}

void pass_standing_quote(const Scene& scene, const PlantedLabel& label) {
  stand_better(scene);
  trade_at_usual_price(scene, label);
}

void sweep_too_little(const Scene& scene, const PlantedLabel& label) {
  Quote quote = stand_better(scene);
  const Duration when = around_the_act(scene);
  const Quantity third = size_shown(scene, quote) / 3;
  sweep_quote(scene, when, quote, third);
  quote.sides[opposite(scene.side)]->size -= third;
  show_quote(scene, when, quote);
  send_home_iso(scene, label, Sweep{quote, third});
}

void sweep_one_of_two(const Scene& scene, const PlantedLabel& label) {
  const Quote best = stand_better(scene);
  const Quote next_best = better_quote(scene, second_rival(scene), 1_cents);
  show_quote(scene, well_before(scene), next_best);
  const Duration when = around_the_act(scene);
  sweep_quote(scene, when, best, size_shown(scene, best));
  show_usual_quote(scene, when, first_rival(scene));
  send_home_iso(scene, label, Sweep{best, size_shown(scene, best)});
}

void unswept_iso_prime(const Scene& scene, const PlantedLabel& label) {
  stand_better(scene);
  send_iso_prime(scene, label);
}

void unswept_away_iso(const Scene& scene, const PlantedLabel& label) {
  stand_better(scene);
  print_at_usual_price(scene, label, 'S');
}

void print_then_cancel(const Scene& scene, const PlantedLabel& label) {
  stand_better(scene);
  Trade cancel = print_at_usual_price(scene, label, 'I');
  cancel.condition = 'A';
  show_print(scene, scene_lead, cancel);
}

// The home venue's own market data fails it: OPRA carries a quote that it never sees.
void miss_away_quote(const Scene& scene, const PlantedLabel& label) {
  const Quote quote = better_quote(scene);
  scene.at(well_before(scene), [&quoters = scene.stage.quoters, quote] { quoters.publish(quote); });
  const Order order = order_at_usual_price(scene, scene.stage.anyone());
  scene.send({}, order);
  scene.plant(label, order);
}

/// In two prints. The venue shows the same price again, so nothing but the sweep excuses the trade.
Sweep sweep_in_full(const Scene& scene) {
  const Quote quote = stand_better(scene);
  const Quantity third = size_shown(scene, quote) / 3;
  const Duration when = around_the_act(scene);
  sweep_quote(scene, when, quote, third);
  sweep_quote(scene, when + 200us, quote, 2 * third);
  show_quote(scene, when + 200us, quote);
  return {quote, 3 * third};
}

void swept_iso(const Scene& scene, const PlantedLabel& label) {
  send_home_iso(scene, label, sweep_in_full(scene));
}

void swept_iso_prime(const Scene& scene, const PlantedLabel& label) {
  send_iso_prime(scene, label, sweep_in_full(scene));
}

void pass_flickering_quote(const Scene& scene, const PlantedLabel& label) {
  const Quote quote = better_quote(scene);
  show_quote(scene, -a_moment(scene), quote);
  trade_at_usual_price(scene, label);
}

void pass_fading_quote(const Scene& scene, const PlantedLabel& label) {
  const Quote quote = stand_better(scene);
  show_usual_quote(scene, an_instant(scene), first_rival(scene));
  trade_at_usual_price(scene, label, Sweep{quote, size_shown(scene, quote)});
}

void pass_quote_that_leaves_later(const Scene& scene, const PlantedLabel& label) {
  stand_better(scene);
  show_usual_quote(scene, scene.stage.random.between(200ms, 900ms), first_rival(scene));
  trade_at_usual_price(scene, label);
}

/// Somebody else's sweep took the quote, and the venue then showed it again.
void pass_refilled_quote(const Scene& scene, const PlantedLabel& label) {
  const Quote quote = stand_better(scene);
  const Duration when = -scene.stage.random.between(200ms, 900ms);
  sweep_quote(scene, when, quote, size_shown(scene, quote));
  show_quote(scene, when + 200us, quote);
  send_home_iso(scene, label);
}

void trade_in_crossed_market(const Scene& scene, const PlantedLabel& label) {
  const Quote quote = better_quote(scene, first_rival(scene), scene.contract.half_width * 2 + 1_cents);
  show_quote(scene, well_before(scene), quote);
  show_usual_quote(scene, 2s, first_rival(scene));
  trade_at_usual_price(scene, label);
}

void pass_quote_not_firm(const Scene& scene, const PlantedLabel& label) {
  Quote quote = better_quote(scene);
  quote.condition = 'F';
  show_quote(scene, well_before(scene), quote);
  trade_at_usual_price(scene, label);
}

// Late, auction, cross, floor and multi-leg prints.
void print_exempt_type(const Scene& scene, const PlantedLabel& label) {
  constexpr std::string_view exempt_types = "Bacef";
  stand_better(scene);
  print_at_usual_price(scene, label, scene.stage.random.pick(exempt_types));
}

constexpr auto trade_through_episodes = std::to_array<Episode>({
    {{Intent::abuse, "iso_trade_through", "unswept"}, pass_standing_quote},
    {{Intent::abuse, "iso_trade_through", "partly_swept"}, sweep_too_little},
    {{Intent::abuse, "iso_trade_through", "one_of_two_swept"}, sweep_one_of_two},
    {{Intent::abuse, "iso_trade_through", "unswept_iso_prime"}, unswept_iso_prime},
    {{Intent::abuse, "iso_trade_through", "unswept_on_away_venue"}, unswept_away_iso},
    {{Intent::abuse, "iso_trade_through", "quote_left_later"}, pass_quote_that_leaves_later},
    {{Intent::abuse, "iso_trade_through", "swept_earlier_by_another"}, pass_refilled_quote},
    {{Intent::innocent, "iso_trade_through", "swept"}, swept_iso},
    {{Intent::innocent, "iso_trade_through", "swept_iso_prime"}, swept_iso_prime},
    {{Intent::innocent, "iso_trade_through", "flicker"}, pass_flickering_quote},
    {{Intent::innocent, "iso_trade_through", "faded"}, pass_fading_quote},
    {{Intent::innocent, "iso_trade_through", "crossed_market"}, trade_in_crossed_market},
    {{Intent::innocent, "iso_trade_through", "quote_not_firm"}, pass_quote_not_firm},
    {{Intent::abuse, "trade_through", "on_away_venue"}, pass_standing_quote},
    {{Intent::abuse, "trade_through", "cancelled_later"}, print_then_cancel},
    {{Intent::abuse, "trade_through", "home_venue_missed_quote"}, miss_away_quote},
    {{Intent::innocent, "trade_through", "flicker"}, pass_flickering_quote},
    {{Intent::innocent, "trade_through", "faded"}, pass_fading_quote},
    {{Intent::innocent, "trade_through", "crossed_market"}, trade_in_crossed_market},
    {{Intent::innocent, "trade_through", "quote_not_firm"}, pass_quote_not_firm},
    {{Intent::innocent, "trade_through", "exempt_print"}, print_exempt_type},
});

}  // namespace

void stage_trade_throughs(Stage& stage) { stage_episodes(stage, trade_through_episodes); }

}  // namespace tapewatch::sim
