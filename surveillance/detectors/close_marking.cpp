#include <algorithm>
#include <map>

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/alerts/quote_evidence.hpp"
#include "surveillance/auctions/auction_lead.hpp"
#include "surveillance/auctions/closing_sales.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/national_quotes.hpp"
#include "surveillance/registry.hpp"
#include "surveillance/throughs/execution.hpp"

namespace tapewatch {
namespace {

constexpr std::string_view close_marking_name = "close_marking";

/// How far a price lies outside a market: above its offer for `buy`, and below its bid for `sell`.
struct Outside {
  Side side = Side::buy;
  Price far_side;
  Price distance;
};

std::optional<Outside> outside_by(Price price, const PriceRange& market, Price least) {
  for (const Side side : both_sides) {
    const std::optional<Price>& far_side = market[opposite(side)];
    if (far_side && beyond(side, price, *far_side) && abs(price - *far_side) >= least) {
      return Outside{side, *far_side, abs(price - *far_side)};
    }
  }
  return std::nullopt;
}

/// A closing auction that leaves the day's last price well outside the market.
class CloseMarking : public Detector {
 public:
  explicit CloseMarking(const DetectorContext& context) : context_(context), sales_(context) {}

  void on_event(const Event& event) override {
    sales_.on_event(event);
    const auto* print = std::get_if<Trade>(&event.body);
    const auto* route = std::get_if<Route>(&event.body);
    if (print != nullptr && print->condition == 'S' && print->venue != context_.market.home_venue())
      note_sweep(print->instrument, event.time);
    if (route != nullptr && route->order.flags.has(OrderFlag::iso))
      note_sweep(route->order.instrument, event.time);
  }

  void on_outcome(const Outcome& outcome) override { sales_.on_outcome(outcome); }

  void on_unswept(const UnsweptCase& unswept) override {
    for (const Execution& execution : unswept.executions) {
      if (execution.kind == ExecutionKind::iso_prime) unswept_.push_back(execution.traded);
    }
  }

  void on_auction(const WholeAuction& whole) override {
    const auto step = std::find_if(whole.steps.rbegin(), whole.steps.rend(),
                                   [](const AuctionStep& each) { return each.auction.filled > 0; });
    if (step == whole.steps.rend() || !step->is_closing(context_.settings().close)) return;
    const Auction& auction = step->auction;
    const std::optional<Price> price = last_price(*step);
    const std::optional<Outside> outside = price ? outside_throughout(auction, *price) : std::nullopt;
    if (!outside) return;
    const CanonicalForm form = canonical_form(auction.instrument);
    const PriceRange& national =
        auction.national_at_end[opposite(outside->side)] ? auction.national_at_end : auction.national;
    Suspect& suspect = suspects_[to_string(form.instrument)];
    if (suspect.mark.traded.time > auction.end) return;
    suspect = {{{auction.end, context_.market.home_venue(), form.instrument, form.convert(*price)},
                auction.auction_id,
                form.reversed ? for_reversed_legs(national) : national},
               auction.mechanism == Mechanism::iso_prime && has_sweep_near(auction),
               lead_for(whole, *step, *price, *outside)};
  }

  void finish() override {
    for (auto& [instrument, suspect] : suspects_) {
      if (suspect.is_sweep && !is_unswept(suspect.mark.traded)) continue;
      std::vector<ClosingSale> later = sales_.standing(suspect.mark.traded.instrument);
      std::erase_if(later, [&](const ClosingSale& sale) { return !follows(sale, suspect.mark); });
      const auto is_back = [&](const ClosingSale& sale) { return is_near_market(sale, suspect.mark); };
      if (std::ranges::any_of(later, is_back)) continue;
      suspect.lead.alert.summary += later.empty() ? ", and so set the day's last price"
                                                  : ", and no later trade brought the last price back";
      context_.alerts.raise(std::move(suspect.lead));
    }
  }

 private:
  struct Suspect {
    ClosingSale mark;
    /// An ISO PRIME with some sweep beside it.
    bool is_sweep = false;
    Lead lead;
  };

  Price least() const { return context_.settings().close.min_distance; }

  static std::optional<Price> last_price(const AuctionStep& step) {
    if (!step.trades.empty()) return step.trades.back().traded.price;
    if (!step.supply.empty()) return step.supply.back().price;
    return std::nullopt;
  }

  /// By the nearer of the markets at its start and at its end. Quotes may be gone by the close.
  std::optional<Outside> outside_throughout(const Auction& auction, Price price) const {
    const std::optional<Outside> at_start = outside_by(price, auction.national, least());
    if (!at_start || !auction.national_at_end[opposite(at_start->side)]) return at_start;
    const std::optional<Outside> at_end = outside_by(price, auction.national_at_end, least());
    if (!at_end || at_end->side != at_start->side) return std::nullopt;
    return at_end->distance < at_start->distance ? at_end : at_start;
  }

  void note_sweep(const Instrument& series, Timestamp time) {
    const Settings& settings = context_.settings();
    if (time >= context_.market.close_of(series) - settings.close.window_ms - settings.iso.race_ms)
      sweeps_[series].push_back(time);
  }

  bool has_sweep_near(const Auction& auction) const {
    const auto listed = sweeps_.find(auction.instrument);
    return listed != sweeps_.end() && std::ranges::any_of(listed->second, [&](Timestamp time) {
             return std::chrono::abs(time - auction.start) <= context_.settings().iso.race_ms;
           });
  }

  bool is_unswept(const Traded& mark) const {
    const Duration reach = context_.settings().rules.prime_ms + context_.settings().input.link_ms;
    return std::ranges::any_of(unswept_, [&](const Traded& each) {
      return each.venue == mark.venue && each.instrument == mark.instrument &&
             std::chrono::abs(each.time - mark.time) <= reach;
    });
  }

  /// The auction's own reports and prints come a little after its end.
  bool follows(const ClosingSale& sale, const ClosingSale& mark) const {
    const Traded& traded = sale.traded;
    if (traded.time < mark.traded.time || sale.auction_id == mark.auction_id) return false;
    return traded.venue != mark.traded.venue || traded.price != mark.traded.price ||
           traded.time - mark.traded.time > context_.settings().input.link_ms;
  }

  bool is_near_market(const ClosingSale& sale, const ClosingSale& mark) const {
    const bool has_own_market = sale.national.bid && sale.national.ask;
    return !outside_by(sale.traded.price, mark.national, least()) ||
           (has_own_market && !outside_by(sale.traded.price, sale.national, least()));
  }

  /// Whether it began at a fair price, and only outsiders took it beyond the market, in its own favour.
  bool is_others_improvement(const AuctionStep& step, Price price, const Outside& outside) const {
    const Auction& auction = step.auction;
    const Settings& settings = context_.settings();
    const auto is_own = [&](const AuctionAllocation& each) {
      return each.price == price &&
             supplier_group(each, auction, settings) == settings.group_of(auction.member);
    };
    return outside.side != auction.side && !outside_by(auction.start_price, auction.national, least()) &&
           std::ranges::none_of(step.supply, is_own);
  }

  /// Whether only the model puts it there, between two limits.
  static bool is_assumed_price(const AuctionStep& step, Price price) {
    const CanonicalForm form = canonical_form(step.auction.instrument);
    const auto names_it = [&](const TicketRef& ticket) {
      return ticket && ticket->order.price &&
             canonical_form(ticket->order.instrument).convert(*ticket->order.price) == form.convert(price);
    };
    return is_only_modelled(step) && price != step.auction.start_price &&
           std::ranges::all_of(step.supply,
                               [&](const AuctionAllocation& part) {
                                 return part.ticket && part.receiver && !names_it(part.ticket) &&
                                        !names_it(part.receiver);
                               }) &&
           !step.auction.paired_contra;
  }

  Lead lead_for(const WholeAuction& whole, const AuctionStep& step, Price price,
                const Outside& outside) const {
    const Auction& auction = step.auction;
    Quantity marked = auction.filled;
    for (const AuctionAllocation& part : step.supply) marked -= part.price == price ? 0 : part.size;
    if (marked <= 0) marked = auction.filled;
    Lead lead = auction_lead(context_, whole, step);
    lead.alert.detector = close_marking_name;
    lead.alert.summary = fmt::format(
        "{}, begun {} before the close, traded {} at {}, {} {} the {}{} of {}", auction_phrase(auction),
        format_milliseconds(auction.series_close - auction.start), marked, to_string(price),
        to_string(outside.distance), above_or_below(outside.side), is_complex(auction.instrument) ? "c" : "",
        outside.side == Side::buy ? "NBO" : "NBB", to_string(outside.far_side));
    lead.weight = {.base = 35, .contracts = marked, .dollars = dollars_at_stake(outside.distance, marked)};
    for (const PriceRange& market : {auction.national, auction.national_at_end}) {
      if (market.bid && market.ask && *market.bid > *market.ask &&
          !outside_by(price, {market.ask, market.bid}, least()))
        lead.add_doubt(fmt::format("the market was crossed, at {} / {}", to_string(*market.bid),
                                   to_string(*market.ask)));
    }
    if (is_others_improvement(step, price, outside))
      lead.add_doubt("another member's response improved it to that price");
    if (is_assumed_price(step, price))
      lead.add_doubt("neither side named that price, and the rule that gives it is assumed");
    if (is_only_modelled(step)) lead.exposures.back().unconfirmed = {auction.member, auction.underlying};
    for (const Timestamp time : {auction.start, auction.end}) {
      if (time < context_.timers.now() - context_.market.history_span()) continue;
      for (const LegQuote& leg :
           far_side_quotes(context_.market, legs_of(auction.instrument), outside.side, time)) {
        rest_on_quote(lead, context_.market, leg, time);
      }
    }
    return lead;
  }

  DetectorContext context_;
  ClosingSales sales_;
  /// The day's ISO auctions that passed a quote and did not sweep it.
  std::vector<Traded> unswept_;
  /// When ISOs went to other venues, in the closing window.
  absl::flat_hash_map<Instrument, std::vector<Timestamp>> sweeps_;
  /// Each instrument's latest, in an order that does not depend on a hash.
  std::map<std::string, Suspect> suspects_;
};

}  // namespace

DetectorEntry close_marking_detector() {
  return {.name = std::string(close_marking_name),
          .purpose = "A closing auction set the day's last price well outside the market",
          .lacks =
              [](const Coverage& inputs) {
                if (!inputs.orders && !inputs.notices) return "needs order flow or auction notices (AIS)";
                return inputs.any_quotes ? "" : "needs quotes or the NBBO";
              },
          .watch = make_detector<CloseMarking>};
}

}  // namespace tapewatch
