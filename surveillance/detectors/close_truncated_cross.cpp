#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/auctions/auction_lead.hpp"
#include "surveillance/auctions/supply.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/registry.hpp"

namespace tapewatch {
namespace {

bool are_two_customers(const Order& a, const Order& b) {
  return is_customers(a) && is_customers(b) && !a.account.empty() && !b.account.empty() &&
         a.account != b.account;
}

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

  bool is_own(const std::string& member, const Auction& auction) const {
    return context_.settings().group_of(member) == context_.settings().group_of(auction.member);
  }

  /// What the initiator's group supplied in these steps, and the parts of it that have an innocent reading.
  struct OwnSupply {
    Quantity size = 0;
    Quantity by_paired_contra = 0;
    Quantity to_others = 0;
    Quantity by_resting_customers = 0;
    Quantity between_customers = 0;
  };

  OwnSupply own_supply(const WholeAuction& whole, std::span<const AuctionStep> steps) const {
    const Settings& settings = context_.settings();
    OwnSupply own;
    for (const AuctionStep& step : steps) {
      for (const AuctionAllocation& part : step.supply) {
        if (supplier_group(part, step.auction, settings) != settings.group_of(step.auction.member)) continue;
        own.size += part.size;
        const Order& supplier = part.ticket->order;
        if (is_paired_contra(part, step.auction)) {
          own.by_paired_contra += part.size;
        } else if (part.receiver && !is_own(part.receiver->order.member, step.auction)) {
          own.to_others += part.size;
        } else if (is_customers(supplier) && had_rested(*part.ticket, whole, settings.close)) {
          own.by_resting_customers += part.size;
        } else if (part.receiver && are_two_customers(supplier, part.receiver->order)) {
          own.between_customers += part.size;
        }
      }
    }
    return own;
  }

  /// What other groups offered at the start price or better.
  Quantity offered_by_outsiders(const Auction& auction) const {
    Quantity offered = 0;
    for (const AuctionResponse& response : auction.responses) {
      if (is_outsiders_answer(response, auction)) offered += response.size;
    }
    return offered;
  }

  bool is_outsiders_answer(const AuctionResponse& response, const Auction& auction) const {
    return response.side != auction.side && !response.withdrawn &&
           !(response.price && beyond(auction.side, *response.price, auction.start_price)) &&
           !is_own(response.ticket->order.member, auction);
  }

  /// Rule 515A(a)(2)(iii) guarantees the initiator up to half, and lets it match better prices. If an
  /// outsider's answer was left unfilled, the initiator got nothing for want of answers.
  bool got_only_its_share(const WholeAuction& whole, const OwnSupply& own) const {
    if (own.by_paired_contra < own.size) return false;
    const Auction& auction = whole.last();
    Quantity answered = auction.filled - own.size;
    for (const AuctionAllocation& part : whole.steps.back().supply) {
      if (part.ticket && had_rested(*part.ticket, whole, context_.settings().close)) answered -= part.size;
    }
    return offered_by_outsiders(auction) > answered || (answered > 0 && own.size * 2 <= auction.filled);
  }

  /// Whether outsiders had their chance: they answered for as much as the rule guarantees an initiator, and
  /// the group only bettered their prices or, as the paired contra order, took what they left.
  bool was_contested(const AuctionStep& step, const OwnSupply& own) const {
    const Auction& auction = step.auction;
    if (offered_by_outsiders(auction) * 100 < auction.filled * 40) return false;
    const auto was_outbid = [&](const AuctionResponse& response) {
      return !is_outsiders_answer(response, auction) ||
             (response.price && beyond(auction.side, *response.price, step.supply.back().price));
    };
    return own.by_paired_contra == own.size || std::ranges::all_of(auction.responses, was_outbid);
  }

  bool is_short_of(const Auction& cut, Duration timer) const {
    return (cut.end - cut.start) * 100 < timer * context_.settings().close.max_exposure_pct;
  }

  void judge_named(const WholeAuction& whole) const {
    const Settings& settings = context_.settings();
    const Auction& cut = whole.last();
    const auto is_enough = [&](Quantity size) {
      return size * 100 >= whole.filled() * settings.close.min_own_pct;
    };
    const OwnSupply own = own_supply(whole, whole.steps);
    if (!is_short_of(cut, cut.timer) || own_supply(whole, std::span(whole.steps).last(1)).size == 0 ||
        !is_enough(own.size) || got_only_its_share(whole, own)) {
      return;
    }
    const bool is_only_paired = own.by_paired_contra == own.size && cut.paired_contra &&
                                !is_own(cut.paired_contra->order.member, cut);
    Lead lead = lead_for(whole, own.size);
    lead.alert.summary += fmt::format(
        ", and its {} {}supplied {} of the {} traded{}", is_only_paired ? "paired contra order" : "own group",
        whole.steps.back().supply_doubt.empty() ? "" : "may have ", own.size, whole.filled(),
        has_joined_orders(whole) ? " by it and the orders that joined it" : "");
    lead.add_doubt(whole.steps.back().supply_doubt);
    if (was_contested(whole.steps.back(), own))
      lead.add_doubt(fmt::format("other members answered in time, for {}", offered_by_outsiders(cut)));
    if (!is_enough(own.size - own.to_others - own.by_resting_customers - own.between_customers)) {
      if (own.between_customers > 0)
        lead.add_doubt(fmt::format("{} of that was between two customers' accounts", own.between_customers));
      if (own.to_others > 0)
        lead.add_doubt(fmt::format("{} of that went to other members' orders", own.to_others));
      if (own.by_resting_customers > 0) {
        lead.add_doubt(fmt::format("{} of that came from customers' orders that had been resting",
                                   own.by_resting_customers));
      }
    }
    if (cut.mechanism == Mechanism::clep && !is_short_of(cut, RuleSettings::least_clep_ms) &&
        settings.is_a_guess(UnsourcedRule::clep_ms)) {
      lead.add_doubt(guess_doubt(UnsourcedRule::clep_ms));
    }
    context_.alerts.raise(std::move(lead));
  }

  static bool has_joined_orders(const WholeAuction& whole) {
    return std::ranges::any_of(whole.steps, [](const AuctionStep& step) {
      return std::ranges::any_of(step.supply, [&](const AuctionAllocation& part) {
        return part.receiver && part.receiver != step.auction.initiator;
      });
    });
  }

  void judge_unnamed(const WholeAuction& whole) const {
    const Milliseconds needed = context_.settings().close.response_ms;
    const Auction& cut = whole.last();
    if (cut.end - cut.start >= needed) return;

    Lead lead = lead_for(whole, cut.filled);
    lead.alert.summary += fmt::format(", less than the {} that members need to respond, yet {} traded",
                                      format_milliseconds(needed), cut.filled);
    lead.add_doubt("the inputs do not show who traded with whom");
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
