#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "surveillance/auctions/day_habits.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/day_under_review.hpp"
#include "surveillance/registry.hpp"

// A group that keeps its auctions for the last moments of the day, or crosses there day after day.

namespace tapewatch {
namespace {

constexpr std::string_view close_auction_pattern_name = "close_auction_pattern";

struct NotableAuction {
  const AuctionProfile* auction = nullptr;
  bool is_closing_today = false;
  bool is_truncated_cross = false;
};

struct GroupAuctions {
  std::int64_t today = 0;
  std::int64_t closing_today = 0;
  std::set<Date> truncated_cross_days;
  /// Those that either test could cite, oldest first.
  std::vector<NotableAuction> notable;
};

std::map<std::string, GroupAuctions> auctions_by_group(const DayUnderReview& day) {
  std::map<std::string, GroupAuctions> groups;
  for (const auto& [date, auctions] : day.recent) {
    const DayHabits habits(date, auctions, day.settings);
    for (const AuctionProfile* auction : auctions) {
      if (auction->group.empty()) continue;
      GroupAuctions& group = groups[auction->group];
      // Only a cross of high confidence that still stands can be part of a pattern.
      const bool truncated_cross = !auction->truncated_cross_alert_id.empty() && auction->doubt.empty() &&
                                   auction->filled > 0 && habits.routine_doubt(*auction).empty();
      if (date == day.date) ++group.today;
      if (date == day.date && auction->closing) ++group.closing_today;
      if (truncated_cross) group.truncated_cross_days.insert(date);
      if (truncated_cross || auction->closing)
        group.notable.push_back({auction, date == day.date && auction->closing, truncated_cross});
    }
  }
  return groups;
}

std::optional<DayLead> pattern_lead(const DayUnderReview& day, const std::string& name,
                                    const GroupAuctions& group) {
  const CloseSettings& settings = day.settings;
  const bool bunched = group.closing_today >= std::max(settings.min_auctions, 1) &&
                       group.closing_today * 100 >= group.today * settings.min_closing_pct;
  // The day itself must count, or one run of crosses would alert again on the quiet days after it.
  const auto days = std::ssize(group.truncated_cross_days);
  const bool recurring = group.truncated_cross_days.contains(day.date) && days >= settings.min_days;
  if (!bunched && !recurring) return std::nullopt;

  DayLead lead{
      .detector = close_auction_pattern_name, .subject = name, .rule = "518(d)", .weight = {.base = 45}};
  for (const auto& [auction, is_closing_today, is_truncated_cross] : group.notable) {
    if ((bunched && is_closing_today) || (recurring && is_truncated_cross)) {
      lead.auctions.push_back(auction);
    }
  }
  if (std::ranges::all_of(lead.auctions, &AuctionProfile::is_agency_business))
    lead.doubt = "each was a customer account's order, which other members filled";
  lead.weight.repeats = std::ssize(lead.auctions) - 1;
  lead.statement = initiators_phrase(lead.auctions);
  if (bunched) {
    lead.statement +=
        fmt::format(" started {} of its {} auctions that day within {} of the close{}", group.closing_today,
                    group.today, format_milliseconds(settings.window_ms), recurring ? ", and" : "");
  }
  if (recurring) {
    lead.statement += fmt::format(
        " crossed in-house in an auction cut short by the close on {} of the last {} "
        "trading days",
        days, settings.lookback_days);
  }
  return lead;
}

std::vector<Alert> review_auction_patterns(const DayUnderReview& day) {
  std::vector<Alert> alerts;
  for (const auto& [name, group] : auctions_by_group(day)) {
    if (const auto lead = pattern_lead(day, name, group)) alerts.push_back(day_alert(day, *lead));
  }
  return alerts;
}

}  // namespace

DetectorEntry close_auction_pattern_detector() {
  return {.name = std::string(close_auction_pattern_name),
          .purpose = "A group bunches its auctions at the close, or crosses there day after day",
          .lacks =
              [](const Coverage& inputs) {
                return inputs.orders || inputs.attributed_notices ? "" : "needs order flow with members";
              },
          .review = review_auction_patterns};
}

}  // namespace tapewatch
