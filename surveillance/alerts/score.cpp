#include "surveillance/alerts/score.hpp"

#include <algorithm>
#include <cassert>

#include "model/instrument.hpp"

namespace tapewatch {
namespace {

int decimal_digits(std::int64_t number) {
  int digits = 0;
  for (; number > 0; number /= 10) ++digits;
  return digits;
}

}  // namespace

int score_of(const Weight& weight) {
  const int size = 5 * std::min(decimal_digits(weight.contracts), 4);
  const int money = 6 * std::min(decimal_digits(weight.dollars), 5);
  const int repetition = 5 * static_cast<int>(std::clamp<std::int64_t>(weight.repeats, 0, 4));
  return std::clamp(weight.base + size + money + repetition, 0, 100);
}

int score_after_cancels(int score, Quantity cancelled, Quantity traded) {
  if (traded <= 0) return score;
  assert(0 <= cancelled && cancelled <= traded);
  return static_cast<int>(score * (2 * traded - cancelled) / (2 * traded));
}

std::int64_t dollars_at_stake(Price amount, Quantity contracts) {
  constexpr std::int64_t cap = 100'000'000;
  return std::min(abs(amount).units(), cap) * std::min(contracts, cap) * shares_per_contract /
         Price::units_per_dollar;
}

}  // namespace tapewatch
