#include "surveillance/day_review.hpp"

#include <algorithm>

#include "model/calendar.hpp"
#include "surveillance/alerts/evidence.hpp"
#include "surveillance/auctions/day_habits.hpp"
#include "surveillance/day_under_review.hpp"
#include "surveillance/registry.hpp"

namespace tapewatch {
namespace {

/// Shards store the same auctions in other orders.
ProfileList in_order_of_time(const std::vector<AuctionProfile>& auctions) {
  ProfileList sorted;
  for (const AuctionProfile& auction : auctions) sorted.push_back(&auction);
  std::ranges::stable_sort(sorted, {}, [](const AuctionProfile* auction) {
    return std::tie(auction->start, auction->underlying, auction->auction_id);
  });
  return sorted;
}

}  // namespace

std::vector<DayDoubt> day_doubts(Date date, const std::vector<AuctionProfile>& auctions,
                                 const CloseSettings& settings) {
  const ProfileList today = in_order_of_time(auctions);
  const DayHabits habits(date, today, settings);
  std::vector<DayDoubt> doubts;
  for (const AuctionProfile* auction : today) {
    if (auction->truncated_cross_alert_id.empty()) continue;
    std::string cause = habits.routine_doubt(*auction);
    if (!cause.empty()) doubts.push_back({auction->truncated_cross_alert_id, std::move(cause)});
  }
  return doubts;
}

std::vector<Alert> review_day(Date date, Venue venue, const AuctionHistory& history,
                              const CloseSettings& settings) {
  DayUnderReview day{.date = date, .venue = venue, .settings = settings};
  const Date first_date = add_trading_days(date, 1 - settings.lookback_days);
  for (const auto& [each_date, auctions] : history) {
    if (each_date >= first_date && each_date <= date) day.recent[each_date] = in_order_of_time(auctions);
  }
  day.today = day.recent[date];

  std::vector<Alert> alerts;
  for (const DetectorEntry& entry : all_detectors()) {
    if (entry.review) append(alerts, entry.review(day));
  }
  return alerts;
}

}  // namespace tapewatch
