#include "decoders/capture/clock_gauge.hpp"

#include <iterator>

namespace tapewatch {

std::optional<ClockGauge::Disagreement> ClockGauge::beyond(Duration tolerance) const {
  const auto& [by_exchanges, by_members] = minutes_;
  const std::vector<Minute>& minutes = by_exchanges.empty() ? by_members : by_exchanges;
  std::vector<Minute> off;
  std::ranges::copy_if(minutes, std::back_inserter(off),
                       [&](const Minute& each) { return each.least > tolerance || each.most < -tolerance; });
  // A stray message or two, alone in their minute, say little of a clock that is otherwise right.
  constexpr std::uint64_t telling_messages = 5;
  const bool is_telling = 2 * off.size() > minutes.size() || std::ranges::any_of(off, [](const Minute& each) {
                            return each.messages >= telling_messages;
                          });
  if (!is_telling) return std::nullopt;

  const Timestamp since = off.front().start;
  std::ranges::sort(off, {}, &Minute::least);
  const Duration ahead = off[off.size() / 2].least;
  const auto is_mended = [&](const Minute& each) {
    return each.least - tolerance <= ahead && each.most >= ahead - tolerance;
  };
  return Disagreement{ahead, std::ranges::all_of(minutes, is_mended), since};
}

}  // namespace tapewatch
