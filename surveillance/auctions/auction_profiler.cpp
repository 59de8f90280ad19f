#include "surveillance/auctions/auction_profiler.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "surveillance/auctions/auction_lead.hpp"
#include "surveillance/auctions/supply.hpp"

namespace tapewatch {
namespace {

Arrival arrival_of(const Ticket& ticket, const WholeAuction& whole, const CloseSettings& settings) {
  if (ticket.role == TicketRole::unseen) return Arrival::unknown;
  return had_rested(ticket, whole, settings) ? Arrival::rested : Arrival::answered;
}

/// One for each member, and one for all that no known member supplied.
std::vector<AuctionProfile::Contra> contras_of(const WholeAuction& whole, const Settings& settings) {
  std::map<std::pair<std::string, std::string>, AuctionProfile::Contra> by_party;
  Quantity unnamed = whole.filled();
  for (const AuctionStep& step : whole.steps) {
    for (const AuctionAllocation& allocation : step.supply) {
      if (!allocation.ticket) continue;
      const std::string& member = allocation.ticket->order.member;
      const std::string group = supplier_group(allocation, step.auction, settings);
      const Arrival arrival = arrival_of(*allocation.ticket, whole, settings.close);
      AuctionProfile::Contra& contra =
          by_party.try_emplace({member, group}, AuctionProfile::Contra{member, group, 0, arrival})
              .first->second;
      contra.size += allocation.size;
      if (arrival == Arrival::answered) contra.arrival = arrival;
      unnamed -= allocation.size;
    }
  }
  if (unnamed > 0) by_party[{}].size += unnamed;
  std::vector<AuctionProfile::Contra> contras;
  contras.reserve(by_party.size());
  for (auto& [party, contra] : by_party) contras.push_back(std::move(contra));
  return contras;
}

std::vector<std::string> outbid_groups(const WholeAuction& whole,
                                       const std::vector<AuctionProfile::Contra>& contras,
                                       const Settings& settings) {
  std::set<std::string> groups;
  for (const AuctionStep& step : whole.steps) {
    for (const AuctionResponse& response : step.auction.responses) {
      // An ordinary order on the auction's own side joins it, and answers nothing.
      const bool answers =
          response.side != step.auction.side || response.ticket->order.tif == TimeInForce::aoc;
      if (answers) groups.insert(settings.group_of(response.ticket->order.member));
    }
  }
  for (const AuctionProfile::Contra& contra : contras) {
    if (contra.arrival != Arrival::rested) groups.erase(contra.group);
  }
  return {groups.begin(), groups.end()};
}

AuctionProfile profile_of(const WholeAuction& whole, const Settings& settings) {
  const Auction& first = whole.first();
  AuctionProfile profile{.auction_id = first.auction_id,
                         .start = first.start,
                         .mechanism = first.mechanism,
                         .instrument = first.instrument,
                         .underlying = first.underlying,
                         .member = first.member,
                         .group = settings.group_of(first.member),
                         .order_id = first.initiator ? first.initiator->order.id : "",
                         .closing = whole.steps.back().is_closing(settings.close),
                         .filled = whole.filled(),
                         .contras = contras_of(whole, settings),
                         .basis = first.basis,
                         .ran = whole.last().end - whole.last().start};
  profile.outbid_groups = outbid_groups(whole, profile.contras, settings);
  profile.is_agency_business =
      first.initiator && is_customers(first.initiator->order) && !first.initiator->order.account.empty() &&
      profile.filled > 0 &&
      std::ranges::count(profile.contras, profile.group, &AuctionProfile::Contra::group) == 0;
  if (first.notice) profile.source = first.notice->source;
  if (first.initiator) profile.source = first.initiator->source;
  return profile;
}

}  // namespace

void AuctionProfiler::add(const WholeAuction& whole) {
  AuctionProfile profile = profile_of(whole, context_.settings());
  profile.inputs_from = context_.market.health().first_activity();
  if (auto answered = only_answered_.extract({profile.underlying, profile.auction_id})) {
    for (std::string& group : answered.mapped().outbid_groups) {
      if (std::ranges::count(profile.contras, group, &AuctionProfile::Contra::group) == 0 &&
          std::ranges::count(profile.outbid_groups, group) == 0)
        profile.outbid_groups.push_back(std::move(group));
    }
  }
  const auto is_known = [](const auto& party) { return !party.member.empty(); };
  if (!is_known(profile) && std::ranges::none_of(profile.contras, is_known) && profile.outbid_groups.empty())
    return;
  if (!profile.closing && whole.last().end_reason != EndReason::close) {
    return sink_.on_finding(std::move(profile));
  }
  profile.truncated_cross_alert_id =
      context_.alerts.id_of(truncated_cross_name, context_.market.home_venue(), whole.subject());
  profile.doubt = own_doubt(whole);
  waiting_.emplace_back(std::move(profile), auction_exposure(context_.market, whole));
}

std::string AuctionProfiler::own_doubt(const WholeAuction& whole) {
  const Settings& settings = context_.settings();
  const AuctionStep& last = whole.steps.back();
  std::string doubt = last.supply_doubt.empty() ? timing_doubt(context_.market, whole) : last.supply_doubt;
  const Auction& first = whole.first();
  const auto attempt = std::tuple(first.member, to_string(first.instrument), first.side);
  if (whole.filled() > 0) {
    unfilled_.erase(attempt);
  } else if (first.initiator && !unfilled_.insert(attempt).second) {
    doubt = "an unfilled order was only tried again";
  }
  std::vector<TicketRef> suppliers;
  for (const AuctionAllocation& part : last.supply) {
    if (!part.ticket ||
        supplier_group(part, last.auction, settings) == settings.group_of(last.auction.member))
      continue;
    if (closing_suppliers_.contains(part.ticket) &&
        arrival_of(*part.ticket, whole, settings.close) == Arrival::answered)
      doubt = "its contra side was an order left over from an earlier auction";
    suppliers.push_back(part.ticket);
  }
  closing_suppliers_.insert(suppliers.begin(), suppliers.end());
  return doubt;
}

// With only some members' flow, a response may be all that shows an auction.
void AuctionProfiler::on_outcome(const Outcome& outcome) {
  const auto* event = std::get_if<OrderEvent>(&outcome);
  if (event == nullptr || event->reason != "no_auction" || event->ticket->order.auction_id.empty()) return;
  const Ticket& response = *event->ticket;
  const AuctionProfile unseen{.auction_id = response.order.auction_id,
                              .start = response.received,
                              .underlying = response.underlying,
                              .inputs_from = context_.market.health().first_activity()};
  only_answered_.try_emplace({unseen.underlying, unseen.auction_id}, unseen)
      .first->second.outbid_groups.push_back(context_.settings().group_of(response.order.member));
}

void AuctionProfiler::finish() {
  for (auto& [key, profile] : std::exchange(only_answered_, {})) sink_.on_finding(std::move(profile));
  for (auto& [profile, exposure] : waiting_) {
    if (const auto doubt = find_doubt(exposure, context_.market.health())) profile.doubt = doubt->cause;
    if (profile.doubt.empty()) profile.doubt = context_.alerts.doubt_of(profile.truncated_cross_alert_id);
    sink_.on_finding(std::move(profile));
  }
  waiting_.clear();
}

}  // namespace tapewatch
