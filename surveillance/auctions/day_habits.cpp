#include "surveillance/auctions/day_habits.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/calendar.hpp"

namespace tapewatch {
namespace {

using namespace std::chrono_literals;

bool has_paired_contra(const AuctionProfile& auction) {
  return auction.mechanism != Mechanism::complex && auction.mechanism != Mechanism::clep;
}

/// Each auction shows that its run's inputs reach from their beginning to it. A day may be several runs.
Duration time_covered(const ProfileList& auctions, Timestamp open) {
  std::map<Timestamp, Timestamp> spans;
  for (const AuctionProfile* auction : auctions) {
    Timestamp& end = spans[std::max(open, auction->inputs_from.value_or(open))];
    end = std::max(end, auction->start);
  }
  Duration covered{};
  Timestamp reached = open;
  for (const auto& [from, to] : spans) {
    covered += std::max(to - std::max(from, reached), Duration{});
    reached = std::max(reached, to);
  }
  return covered;
}

}  // namespace

DayHabits::DayHabits(Date date, const ProfileList& auctions, const CloseSettings& settings)
    : settings_(settings),
      session_(is_early_close(date) ? 3h + 30min : 6h + 30min),
      covered_(time_covered(auctions, from_eastern(date, 9h + 30min))) {
  for (const AuctionProfile* auction : auctions) {
    if (!has_paired_contra(*auction)) continue;
    PairedAuctions& group = by_group_[auction->group];
    if (auction->closing) {
      ++group.closing;
      continue;
    }
    if (group.earlier++ == 0) group.first = auction->start;
    group.last = auction->start;
  }
}

std::string DayHabits::coverage_doubt() const {
  if (2 * covered_ >= session_) return "";
  return fmt::format("the inputs cover {} of the session's {} minutes",
                     std::chrono::ceil<std::chrono::minutes>(covered_).count(), session_ / 1min);
}

std::string DayHabits::routine_doubt(const AuctionProfile& auction) const {
  if (!has_paired_contra(auction) || auction.ran.value_or(Duration{}) < settings_.response_ms) return "";
  const PairedAuctions& group = by_group_.at(auction.group);
  const std::int64_t all = group.earlier + group.closing;
  // One burst of auctions is no habit.
  const bool is_spread = 4 * (group.last - group.first) >= covered_;
  if (group.earlier < settings_.min_auctions || !is_spread ||
      group.closing * 100 >= all * settings_.min_closing_pct)
    return "";
  return fmt::format(
      "members had time to answer, and the group starts such auctions all day: {} of its {} came earlier",
      group.earlier, all);
}

}  // namespace tapewatch
