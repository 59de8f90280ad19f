#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "model/time.hpp"

namespace tapewatch {

/// Compares a capture's clock with the times that its messages state, a minute at a time. A message can be
/// held up or sent again, so a minute disagrees only if all its messages do.
class ClockGauge {
 public:
  /// Whose clock a message states. Members' count only in a capture that shows no exchange's.
  enum class By : std::uint8_t { exchange, member };

  struct Disagreement {
    /// How far the capture's clock is ahead, in the median minute that disagrees.
    Duration ahead{};
    /// Whether it is about that far ahead throughout, so that one offset mends it.
    bool is_steady = false;
    Timestamp since;
  };

  void note(Timestamp captured, Timestamp stated, By whose) {
    // Zero is no time at all.
    if (stated <= Timestamp{}) return;
    std::vector<Minute>& minutes = minutes_[static_cast<std::size_t>(whose)];
    const Duration lag = captured - stated;
    if (minutes.empty() || (captured >= minutes.back().start + std::chrono::minutes(1) &&
                            minutes.size() < max_minutes)) [[unlikely]] {
      minutes.push_back({captured, lag, lag});
    }
    Minute& minute = minutes.back();
    minute.least = std::min(minute.least, lag);
    minute.most = std::max(minute.most, lag);
    ++minute.messages;
  }

  std::optional<Disagreement> beyond(Duration tolerance) const;

 private:
  static constexpr std::size_t max_minutes = 100'000;

  struct Minute {
    Timestamp start;
    Duration least{};
    Duration most{};
    std::uint64_t messages = 0;
  };

  std::array<std::vector<Minute>, 2> minutes_;
};

}  // namespace tapewatch
