#include <algorithm>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/auctions/auction_lead.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/registry.hpp"

namespace tapewatch {
namespace {

/// An auction timed so that the close shuts others out, and then filled in-house.
class CloseTruncatedCross : public Detector {
 public:
  explicit CloseTruncatedCross(const DetectorContext& context) : context_(context) {}

  void on_auction(const WholeAuction& whole) override {
    const Auction& cut = whole.last();
    if (cut.end_reason != EndReason::close || cut.filled == 0) return;
    if (are_members_known(whole.steps.back())) {
      judge_named(whole);
    } else {
      judge_unnamed(whole);
    }
  }

 private:
  /// Whoever captured the initiator's order would have captured its responses too.
  static bool are_members_known(const AuctionStep& step) {
    if (step.auction.member.empty()) return false;
    return step.auction.initiator || std::ranges::any_of(step.supply, [](const AuctionAllocation& each) {
             return each.ticket != nullptr;
           });
  }

  Quantity supplied_in_house(const AuctionStep& step) const {
    const Settings& settings = context_.settings();
    Quantity size = 0;
    for (const AuctionAllocation& allocation : step.supply) {
      if (supplier_group(allocation, step.auction, settings) == settings.group_of(step.auction.member)) {
        size += allocation.size;
      }
    }
    return size;
  }

  void judge_named(const WholeAuction& whole) const {
    const CloseSettings& settings = context_.settings().close;
    const Auction& cut = whole.last();
    if ((cut.end - cut.start) * 100 >= cut.timer * settings.max_exposure_pct) return;

    Quantity own = 0;
    for (const AuctionStep& step : whole.steps) own += supplied_in_house(step);
    if (supplied_in_house(whole.steps.back()) == 0 || own * 100 < whole.filled() * settings.min_own_pct)
      return;

    Lead lead = lead_for(whole, own);
    lead.alert.summary +=
        fmt::format(", and its own group supplied {} of the {} traded", own, whole.filled());
    context_.alerts.raise(std::move(lead));
  }

  void judge_unnamed(const WholeAuction& whole) const {
    const Milliseconds needed = context_.settings().close.response_ms;
    const Auction& cut = whole.last();
    if (cut.end - cut.start >= needed) return;

    Lead lead = lead_for(whole, cut.filled);
    lead.alert.summary += fmt::format(", less than the {} that members need to respond, yet {} traded",
                                      format_milliseconds(needed), cut.filled);
    lead.doubt = "the inputs do not show who traded with whom";
    context_.alerts.raise(std::move(lead));
  }

  Lead lead_for(const WholeAuction& whole, Quantity crossed) const {
    const Auction& cut = whole.last();
    Lead lead = auction_lead(context_, whole, whole.steps.back());
    lead.alert.detector = truncated_cross_name;
    lead.alert.summary = fmt::format("{} at {} was cut by the close to {} of its {}", auction_phrase(cut),
                                     to_string(cut.start_price), format_milliseconds(cut.end - cut.start),
                                     format_milliseconds(cut.timer));
    lead.weight = {.base = 30, .contracts = crossed, .dollars = dollars_at_stake(cut.start_price, crossed)};
    return lead;
  }

  DetectorContext context_;
};

}  // namespace

DetectorEntry close_truncated_cross_detector() {
  return {.name = std::string(truncated_cross_name),
          .purpose = "An auction cut short by the close was filled by its initiator's own group",
          .lacks =
              [](const Coverage& inputs) {
                return inputs.orders || inputs.notices ? "" : "needs order flow or auction notices (AIS)";
              },
          .watch = make_detector<CloseTruncatedCross>};
}

}  // namespace tapewatch
