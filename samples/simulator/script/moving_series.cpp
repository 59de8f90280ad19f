#include "samples/simulator/script/moving_series.hpp"

#include <algorithm>

namespace tapewatch::sim {

using namespace std::chrono_literals;

std::shared_ptr<MovingSeries> MovingSeries::start(const Scene& scene, Duration mean_gap, Timestamp end) {
  auto series = std::make_shared<MovingSeries>(scene, end);
  scene.pit.home_half_width = 6_cents;
  for (const Venue venue : scene.pit.venues)
    series->books_[venue].half_width = scene.stage.random.between(3_cents, 7_cents);
  series->move();
  series->repeat(mean_gap, &MovingSeries::move);
  series->repeat(mean_gap / 8, &MovingSeries::resize);
  series->repeat(mean_gap * 4, &MovingSeries::stranger_trades);
  return series;
}

void MovingSeries::after(Duration delay, std::function<void(MovingSeries&)> action) {
  scene_.stage.agenda.after(delay, [series = shared_from_this(), act = std::move(action)] { act(*series); });
}

void MovingSeries::repeat(Duration mean_gap, void (MovingSeries::*action)()) {
  // Makers take a moment to follow a move, and must follow each in turn.
  const Duration gap = scene_.stage.random.between(4ms, 2 * mean_gap);
  if (scene_.stage.agenda.now() + gap >= end_) return;
  after(gap, [=](MovingSeries& series) {
    (series.*action)();
    series.repeat(mean_gap, action);
  });
}

void MovingSeries::move() {
  Random& random = scene_.stage.random;
  Contract& contract = scene_.contract;
  contract.value = std::clamp(advance(random.side(), contract.value, 1_cents),
                              contract.opening_value - 20_cents, contract.opening_value + 20_cents);
  for (const Venue venue : scene_.pit.venues) {
    after(random.between(100us, 3ms), [venue](MovingSeries& series) { series.requote(venue); });
  }
  scene_.stage.quoters.requote_makers(scene_.pit, contract);
}

void MovingSeries::requote(Venue venue) {
  Book& book = books_.at(venue);
  for (const Side side : both_sides)
    book.sides[side] = Level{advance(opposite(side), scene_.contract.value, book.half_width), any_size()};
  publish(venue);
}

void MovingSeries::resize() {
  const Venue venue = scene_.stage.random.pick(scene_.pit.venues);
  const Side side = scene_.stage.random.side();
  books_.at(venue).sides[side]->size = any_size();
  publish(venue);
}

void MovingSeries::stranger_trades() {
  Random& random = scene_.stage.random;
  const Side side = random.side();
  const Venue best = std::ranges::min(scene_.pit.venues, [&](Venue a, Venue b) {
    return beyond(side, level(b, side).price, level(a, side).price);
  });
  const Price price = level(best, side).price;
  if (price != scene_.stage.venue.national(scene_.contract.symbol)[opposite(side)]) return;
  const Quantity size = random.between(1, 20);
  take(best, side, price, size, random.one_in(3) ? 'S' : 'I');
}

bool MovingSeries::take(Venue venue, Side taker, Price limit, Quantity size, char print_type) {
  Random& random = scene_.stage.random;
  Level& shown = *books_.at(venue).sides[opposite(taker)];
  if (beyond(taker, shown.price, limit)) return false;
  const Trade print{scene_.contract.symbol, venue, shown.price, std::min(size, shown.size), print_type};
  after(random.between(0us, 500us),
        [print](MovingSeries& series) { series.scene_.stage.quoters.publish(print); });
  shown.size -= print.size;
  if (shown.size == 0) {
    shown.price = advance(taker, shown.price, random.between(0_cents, 3_cents));
    shown.size = any_size();
  }
  after(random.between(0us, 500us), [venue](MovingSeries& series) { series.publish(venue); });
  return true;
}

void MovingSeries::flinch(Venue venue, Side taker) {
  Random& random = scene_.stage.random;
  Level& shown = *books_.at(venue).sides[opposite(taker)];
  if (random.one_in(2)) {
    shown.price = advance(taker, shown.price, 4_cents);
  } else {
    shown.size = random.between(1, shown.size);
  }
  publish(venue);
}

void MovingSeries::publish(Venue venue) {
  Book& book = books_.at(venue);
  book.published.emplace_back(scene_.stage.agenda.now(), book.sides);
  scene_.stage.quoters.quote({scene_.contract.symbol, venue, book.sides});
}

bool MovingSeries::has_been_better(Venue venue, Side taker, Price price, Duration span) const {
  const auto& published = books_.at(venue).published;
  const auto is_better = [&](const auto& each) {
    return beyond(taker, price, each.second[opposite(taker)]->price);
  };
  const auto at_start = std::find_if(published.rbegin(), published.rend(), [&](const auto& each) {
    return each.first < scene_.stage.agenda.now() - span;
  });
  return at_start != published.rend() && std::all_of(published.rbegin(), std::next(at_start), is_better);
}

}  // namespace tapewatch::sim
