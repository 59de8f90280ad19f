#include "surveillance/auctions/auction_profiler.hpp"

#include <algorithm>
#include <map>

#include "surveillance/auctions/auction_lead.hpp"

namespace tapewatch {
namespace {

/// One for each member, and one for all that no known member supplied.
std::vector<AuctionProfile::Contra> contras_of(const WholeAuction& whole, const Settings& settings) {
  std::map<std::pair<std::string, std::string>, Quantity> sizes;
  Quantity unnamed = whole.filled();
  for (const AuctionStep& step : whole.steps) {
    for (const AuctionAllocation& allocation : step.supply) {
      if (!allocation.ticket) continue;
      sizes[{allocation.ticket->order.member, supplier_group(allocation, step.auction, settings)}] +=
          allocation.size;
      unnamed -= allocation.size;
    }
  }
  if (unnamed > 0) sizes[{}] += unnamed;

  std::vector<AuctionProfile::Contra> contras;
  contras.reserve(sizes.size());
  for (const auto& [party, size] : sizes) contras.push_back({party.first, party.second, size});
  return contras;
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
                         .basis = first.basis};
  if (first.notice) profile.source = first.notice->source;
  if (first.initiator) profile.source = first.initiator->source;
  return profile;
}

}  // namespace

void AuctionProfiler::add(const WholeAuction& whole) {
  AuctionProfile profile = profile_of(whole, context_.settings());
  const auto is_known = [](const auto& party) { return !party.member.empty(); };
  if (!is_known(profile) && std::ranges::none_of(profile.contras, is_known)) return;
  if (!profile.closing && whole.last().end_reason != EndReason::close) {
    return sink_.on_finding(std::move(profile));
  }
  profile.truncated_cross_alert_id =
      context_.alerts.id_of(truncated_cross_name, context_.market.home_venue(), whole.subject());
  waiting_.emplace_back(std::move(profile), auction_exposure(context_.market, whole));
}

void AuctionProfiler::finish() {
  for (auto& [profile, exposure] : waiting_) {
    if (const auto doubt = find_doubt(exposure, context_.market.health())) profile.doubt = doubt->cause;
    sink_.on_finding(std::move(profile));
  }
  waiting_.clear();
}

}  // namespace tapewatch
