#include "surveillance/day_under_review.hpp"

#include <algorithm>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "surveillance/alerts/alert_desk.hpp"
#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/alerts/evidence.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "surveillance/auctions/day_habits.hpp"

namespace tapewatch {
namespace {

std::string busiest_initiator(const ProfileList& auctions) {
  std::map<std::string, int> started;
  for (const AuctionProfile* auction : auctions) ++started[auction->member];
  return std::ranges::max_element(started, {}, [](const auto& each) { return each.second; })->first;
}

/// The value that all the auctions share, or else an empty one.
template <typename Value>
Value shared_by_all(const ProfileList& auctions, Value AuctionProfile::*field) {
  const Value& first = auctions.front()->*field;
  const auto has_it = [&](const AuctionProfile* auction) { return auction->*field == first; };
  return std::ranges::all_of(auctions, has_it) ? first : Value{};
}

Evidence profile_evidence(const AuctionProfile& auction, Venue venue) {
  std::string detail =
      fmt::format("{}'s {} {} in {} filled {}", auction.member, mechanism_title(auction.mechanism),
                  auction.auction_id, to_string(auction.instrument), auction.filled);
  for (const AuctionProfile::Contra& contra : auction.contras) {
    detail +=
        fmt::format(", {} from {}", contra.size, contra.member.empty() ? "unnamed parties" : contra.member);
  }
  if (!auction.truncated_cross_alert_id.empty()) detail += "; see alert " + auction.truncated_cross_alert_id;
  return {.time = auction.start,
          .role = "auction",
          .detail = std::move(detail),
          .source = auction.source,
          .instrument = auction.instrument,
          .venue = venue,
          .size = auction.filled,
          .auction_id = auction.auction_id};
}

}  // namespace

Alert day_alert(const DayUnderReview& day, const DayLead& lead) {
  Alert alert{.alert_id = derive_alert_id(lead.detector, day.date, day.venue, lead.subject),
              .time = lead.auctions.back()->start,
              .detector = std::string(lead.detector),
              .venue = day.venue,
              .instrument = shared_by_all(lead.auctions, &AuctionProfile::instrument),
              .underlying = shared_by_all(lead.auctions, &AuctionProfile::underlying),
              .member = busiest_initiator(lead.auctions),
              .rule = std::string(lead.rule),
              .basis = Basis::observed};
  Weight weight = lead.weight;
  std::string doubt =
      lead.doubt.empty() ? DayHabits(day.date, day.today, day.settings).coverage_doubt() : lead.doubt;
  for (const AuctionProfile* auction : lead.auctions) {
    alert.involve(auction->member, "initiator");
    weight.contracts += auction->filled;
    if (auction->basis == Basis::modelled) alert.basis = Basis::modelled;
    if (doubt.empty() && !auction->doubt.empty()) {
      doubt = fmt::format("for auction {} {}", auction->auction_id, auction->doubt);
    }
    alert.evidence.push_back(profile_evidence(*auction, day.venue));
  }
  for (const Party& party : lead.parties) alert.involve(party.member, party.role);
  limit_evidence(alert.evidence, AlertDesk::max_evidence_rows);
  alert.score = score_of(weight);
  alert.contracts = weight.contracts;
  alert.confidence = doubt.empty() ? Confidence::high : Confidence::low;
  alert.summary = summary_sentence(lead.statement, doubt);
  return alert;
}

std::string group_phrase(const std::string& group, std::vector<std::string> members) {
  std::ranges::sort(members);
  members.erase(std::unique(members.begin(), members.end()), members.end());
  if (members == std::vector{group}) return group;
  return fmt::format("{} (group {})", absl::StrJoin(members, " and "), group);
}

std::string initiators_phrase(const ProfileList& auctions) {
  std::vector<std::string> members;
  for (const AuctionProfile* auction : auctions) members.push_back(auction->member);
  return group_phrase(auctions.front()->group, std::move(members));
}

}  // namespace tapewatch
