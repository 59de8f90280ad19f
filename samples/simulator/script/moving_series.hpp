#pragma once

#include <deque>
#include <map>
#include <memory>

#include "samples/simulator/script/stage.hpp"

namespace tapewatch::sim {

/// A series whose value walks. Each away venue follows it with its own width and delay, changes its size
/// at will, and refills or backs off when it is emptied. A print may come before or after the quote that it
/// caused. The home venue's makers stand wide, so the away venues are usually better.
class MovingSeries : public std::enable_shared_from_this<MovingSeries> {
 public:
  /// Moves from now until `end`, about once in each `mean_gap`.
  static std::shared_ptr<MovingSeries> start(const Scene& scene, Duration mean_gap, Timestamp end);

  /// What the venue has for a trader on that side, whether or not it has published that yet.
  Level level(Venue venue, Side taker) const { return *books_.at(venue).sides[opposite(taker)]; }
  /// Whether all that the venue published in the last `span` was better than this price.
  bool has_been_better(Venue venue, Side taker, Price price, Duration span) const;

  /// An order arrives at the venue, and takes what it can within its limit. False if that is nothing.
  bool take(Venue venue, Side taker, Price limit, Quantity size, char print_type);
  /// A maker pulls part or all of that side.
  void flinch(Venue venue, Side taker);

  MovingSeries(const Scene& scene, Timestamp end) : scene_(scene), end_(end) {}

 private:
  struct Book {
    Price half_width;
    Bbo sides;
    std::deque<std::pair<Timestamp, Bbo>> published;
  };

  void repeat(Duration mean_gap, void (MovingSeries::*action)());
  void after(Duration delay, std::function<void(MovingSeries&)> action);
  void move();
  void resize();
  void stranger_trades();
  void requote(Venue venue);
  void publish(Venue venue);
  Quantity any_size() { return scene_.stage.random.between(1, 120); }

  Scene scene_;
  Timestamp end_;
  std::map<Venue, Book> books_;
};

}  // namespace tapewatch::sim
