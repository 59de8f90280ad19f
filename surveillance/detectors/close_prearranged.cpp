#include <algorithm>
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

/// The groups that answered it, whether they won or lost.
std::set<std::string> answering_groups(const AuctionProfile& auction) {
  std::set<std::string> groups(auction.outbid_groups.begin(), auction.outbid_groups.end());
  for (const AuctionProfile::Contra& contra : auction.contras) {
    if (contra.arrival != Arrival::rested) groups.insert(contra.group);
  }
  groups.erase(auction.group);
  return groups;
}

/// The one other group that supplied all of a closing auction, by answering it. Empty if there is none.
std::string met_group(const AuctionProfile& auction) {
  if (!auction.closing || auction.filled == 0 || auction.group.empty() || auction.contras.empty()) return "";
  const std::string& group = auction.contras.front().group;
  const auto size = std::ssize(auction.contras);
  const bool is_alone = std::ranges::count(auction.contras, group, &AuctionProfile::Contra::group) == size;
  const bool has_rested =
      std::ranges::count(auction.contras, Arrival::rested, &AuctionProfile::Contra::arrival) == size;
  return is_alone && !has_rested && group != auction.group ? group : "";
}

DayLead prearranged_lead(const std::string& responder, const ProfileList& meetings, std::int64_t answered) {
  DayLead lead{.detector = close_prearranged_name,
               .subject = joined_subject(meetings.front()->group, responder),
               .rule = "518.04",
               .weight = {.base = 50, .repeats = std::ssize(meetings) - 1},
               .auctions = meetings};
  std::vector<std::string> members;
  for (const AuctionProfile* auction : meetings) {
    for (const AuctionProfile::Contra& contra : auction->contras) {
      members.push_back(contra.member);
      lead.parties.push_back({contra.member, "responder"});
      if (contra.arrival == Arrival::unknown) {
        lead.doubt =
            fmt::format("{}'s orders are not in the inputs, so they may have been resting", contra.member);
      }
    }
  }
  lead.statement = fmt::format(
      "{} started {} closing auctions in which the only contra side was {}, which answered {} auctions all "
      "day",
      initiators_phrase(meetings), meetings.size(), group_phrase(responder, std::move(members)), answered);
  return lead;
}

std::vector<Alert> review_prearranged(const DayUnderReview& day) {
  std::map<std::string, std::int64_t> auctions_answered;
  std::map<std::pair<std::string, std::string>, ProfileList> meetings_by_pair;
  for (const AuctionProfile* auction : day.today) {
    for (const std::string& group : answering_groups(*auction)) ++auctions_answered[group];
    if (const std::string responder = met_group(*auction); !responder.empty()) {
      meetings_by_pair[{auction->group, responder}].push_back(auction);
    }
  }
  std::vector<Alert> alerts;
  for (const auto& [pair, meetings] : meetings_by_pair) {
    const std::int64_t met = std::ssize(meetings);
    const std::int64_t answered = auctions_answered[pair.second];
    if (met < day.settings.min_meetings || met * 100 < answered * day.settings.min_meeting_pct) continue;
    DayLead lead = prearranged_lead(pair.second, meetings, answered);
    // Then it is the inputs, and not the responder, that know only these auctions.
    for (const std::string& rival : meetings.front()->outbid_groups) {
      const auto has_lost = [&](const AuctionProfile* each) {
        return std::ranges::count(each->outbid_groups, rival) > 0;
      };
      if (rival != pair.first && auctions_answered[rival] <= answered &&
          std::ranges::all_of(meetings, has_lost))
        lead.doubt = fmt::format("it outbid {} in each, which answered no more auctions", rival);
    }
    alerts.push_back(day_alert(day, lead));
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
