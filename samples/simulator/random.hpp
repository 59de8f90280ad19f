#pragma once

#include <cassert>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

#include "model/side.hpp"
#include "model/time.hpp"

namespace tapewatch::sim {

/// The same draws on every platform: the standard fixes its engines, but not its distributions.
/// Never draw twice among one call's arguments or one operator's operands, whose order is not fixed.
class Random {
 public:
  /// Each `stream` of a seed is a sequence of its own.
  Random(std::uint32_t seed, std::uint32_t stream) : engine_(std::uint64_t{seed} << 32 | stream) {}

  /// Both ends are included.
  std::int64_t between(std::int64_t least, std::int64_t most) {
    assert(least <= most);
    return least + static_cast<std::int64_t>(engine_() % static_cast<std::uint64_t>(most - least + 1));
  }

  /// In whole pennies.
  Price between(Price least, Price most) {
    return Price::from_cents(
        between(least.units() / Price::units_per_cent, most.units() / Price::units_per_cent));
  }

  /// In whole microseconds, which is as much as FIX can state.
  Duration between(Duration least, Duration most) {
    constexpr std::chrono::microseconds step(1);
    return step * between(least / step, most / step);
  }

  bool one_in(std::int64_t count) { return between(1, count) == 1; }
  Side side() { return one_in(2) ? Side::buy : Side::sell; }

  template <typename List>
  auto& pick(List& list) {
    return list[index_below(std::size(list))];
  }

  template <typename Item>
  std::vector<Item> shuffled(std::vector<Item> items) {
    for (std::size_t count = items.size(); count > 1; --count) {
      std::swap(items[count - 1], items[index_below(count)]);
    }
    return items;
  }

 private:
  std::size_t index_below(std::size_t count) { return static_cast<std::size_t>(engine_() % count); }

  std::mt19937_64 engine_;
};

}  // namespace tapewatch::sim
