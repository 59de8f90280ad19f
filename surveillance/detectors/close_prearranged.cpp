#include <set>

#include <fmt/core.h>

#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/day_under_review.hpp"
#include "surveillance/registry.hpp"

// Rule 518.04 forbids passing on word of an auction-eligible order. A group that turns up for one
// initiator's closing auctions, and for little else, behaves as if it had been told.

namespace tapewatch {
namespace {

constexpr std::string_view close_prearranged_name = "close_prearranged";

/// The empty name stands for contra sides that are not known.
std::set<std::string> contra_groups(const AuctionProfile& auction) {
  std::set<std::string> groups;
  for (const AuctionProfile::Contra& contra : auction.contras) groups.insert(contra.group);
  return groups;
}

std::string responders_phrase(const std::string& group, const ProfileList& meetings) {
  std::vector<std::string> members;
  for (const AuctionProfile* auction : meetings) {
    for (const AuctionProfile::Contra& contra : auction->contras) members.push_back(contra.member);
  }
  return group_phrase(group, std::move(members));
}

std::vector<Alert> review_prearranged(const DayUnderReview& day) {
  std::map<std::string, std::int64_t> auctions_traded_in;
  std::map<std::pair<std::string, std::string>, ProfileList> meetings_by_pair;
  for (const AuctionProfile* auction : day.today) {
    std::set<std::string> traders = contra_groups(*auction);
    if (auction->closing && traders.size() == 1) {
      meetings_by_pair[{auction->group, *traders.begin()}].push_back(auction);
    }
    if (auction->filled > 0) traders.insert(auction->group);
    for (const std::string& group : traders) ++auctions_traded_in[group];
  }

  std::vector<Alert> alerts;
  for (const auto& [pair, meetings] : meetings_by_pair) {
    const auto& [initiator, responder] = pair;
    if (initiator.empty() || responder.empty() || initiator == responder) continue;
    const std::int64_t met = std::ssize(meetings);
    const std::int64_t traded_in = auctions_traded_in[responder];
    if (met < day.settings.min_meetings || met * 100 < traded_in * day.settings.min_meeting_pct) continue;

    alerts.push_back(day_alert(
        day, {.detector = close_prearranged_name,
              .subject = joined_subject(initiator, responder),
              .statement = fmt::format("{} started {} closing auctions in which the only contra side was {}, "
                                       "which traded in {} auctions all day",
                                       initiators_phrase(meetings), met,
                                       responders_phrase(responder, meetings), traded_in),
              .rule = "518.04",
              .weight = {.base = 50, .repeats = met - 1},
              .auctions = meetings}));
  }
  return alerts;
}

}  // namespace

DetectorEntry close_prearranged_detector() {
  return {
      .name = std::string(close_prearranged_name),
      .purpose = "One group answers an initiator's closing auctions, and little else",
      .lacks = [](const Coverage& inputs) { return inputs.orders ? "" : "needs order flow with members"; },
      .review = review_prearranged};
}

}  // namespace tapewatch
