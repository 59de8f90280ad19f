#include <algorithm>
#include <map>

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/alerts/quote_evidence.hpp"
#include "surveillance/auctions/auction_lead.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/national_quotes.hpp"
#include "surveillance/registry.hpp"

namespace tapewatch {
namespace {

constexpr std::string_view close_marking_name = "close_marking";

/// A closing auction that leaves the day's last price well outside the market. It keeps one
/// execution for each instrument that trades in its closing window.
class CloseMarking : public Detector {
 public:
  explicit CloseMarking(const DetectorContext& context) : context_(context) {}

  void on_event(const Event& event) override {
    const auto* print = std::get_if<Trade>(&event.body);
    if (print != nullptr && print->venue != context_.market.home_venue() && sets_last_price(*print)) {
      note(print->instrument, {event.time, print->venue, print->price});
    }
  }

  void on_outcome(const Outcome& outcome) override {
    const Venue home = context_.market.home_venue();
    if (const auto* fill = std::get_if<Fill>(&outcome)) {
      note(fill->ticket->order.instrument, {fill->time, home, fill->price, fill->auction_id});
    } else if (const auto* print = std::get_if<Print>(&outcome); print && sets_last_price(print->trade)) {
      note(print->trade.instrument, {print->time, home, print->trade.price, print->auction_id});
    }
  }

  void on_auction(const WholeAuction& whole) override {
    const auto step = std::find_if(whole.steps.rbegin(), whole.steps.rend(),
                                   [](const AuctionStep& each) { return each.auction.filled > 0; });
    const CloseSettings& settings = context_.settings().close;
    if (step == whole.steps.rend() || !step->is_closing(settings)) return;

    const Auction& auction = step->auction;
    const std::optional<Price> price = last_price(*step);
    const std::optional<Price> far_side = auction.national[opposite(auction.side)];
    if (!price || !far_side || !beyond(auction.side, *price, *far_side)) return;
    if (abs(*price - *far_side) < settings.min_distance) return;

    const CanonicalForm form = canonical_form(auction.instrument);
    Suspect& suspect = suspects_[to_string(form.instrument)];
    if (suspect.mark.time > auction.end) return;
    suspect = {form.instrument,
               {auction.end, context_.market.home_venue(), form.convert(*price), auction.auction_id},
               lead_for(whole, *step, *price, *far_side)};
  }

  void finish() override {
    for (auto& [instrument, suspect] : suspects_) {
      const auto last = last_executions_.find(suspect.instrument);
      if (last == last_executions_.end() || !supersedes(last->second, suspect.mark)) {
        context_.alerts.raise(std::move(suspect.lead));
      }
    }
  }

 private:
  /// The price is in the sign of the instrument's canonical form.
  struct LastSale {
    Timestamp time;
    Venue venue{};
    Price price;
    std::string auction_id;
  };

  struct Suspect {
    Instrument instrument;
    LastSale mark;
    Lead lead;
  };

  /// Late and out-of-hours prints do not report what happened at the close.
  static bool sets_last_price(const Trade& print) {
    return print.action == TradeAction::trade && !cancels_a_print(print.condition) &&
           !is_late_print(print.condition) && !is_one_of(print.condition, "uv");
  }

  static std::optional<Price> last_price(const AuctionStep& step) {
    if (!step.trades.empty()) return step.trades.back().traded.price;
    if (!step.supply.empty()) return step.supply.back().price;
    return std::nullopt;
  }

  void note(const Instrument& instrument, LastSale sale) {
    const Settings& settings = context_.settings();
    const Timestamp close = context_.market.close_of(instrument);
    // What comes well after the close is a correction, and no new execution.
    if (sale.time < close - settings.close.window_ms || sale.time > close + settings.input.link_ms) return;
    const CanonicalForm form = canonical_form(instrument);
    sale.price = form.convert(sale.price);
    LastSale& last = last_executions_[form.instrument];
    if (sale.time >= last.time) last = std::move(sale);
  }

  /// The auction's own reports and prints come a little after its end, and do not supersede it.
  bool supersedes(const LastSale& sale, const LastSale& mark) const {
    if (sale.time <= mark.time || sale.auction_id == mark.auction_id) return false;
    return sale.venue != mark.venue || sale.price != mark.price ||
           sale.time - mark.time > context_.settings().input.link_ms;
  }

  Lead lead_for(const WholeAuction& whole, const AuctionStep& step, Price price, Price far_side) const {
    const Auction& auction = step.auction;
    const Price distance = abs(price - far_side);
    Lead lead = auction_lead(context_, whole, step);
    lead.alert.detector = close_marking_name;
    lead.alert.summary = fmt::format(
        "{}, begun {} before the close, set the day's last price at {}, {} {} the {}{} of {}",
        auction_phrase(auction), format_milliseconds(auction.series_close - auction.start), to_string(price),
        to_string(distance), above_or_below(auction.side), is_complex(auction.instrument) ? "c" : "",
        auction.side == Side::buy ? "NBO" : "NBB", to_string(far_side));
    lead.weight = {
        .base = 35, .contracts = auction.filled, .dollars = dollars_at_stake(distance, auction.filled)};

    if (auction.start >= context_.timers.now() - context_.market.history_span()) {
      for (const LegQuote& leg :
           far_side_quotes(context_.market, legs_of(auction.instrument), auction.side, auction.start)) {
        rest_on_quote(lead, context_.market, leg, auction.start);
      }
    }
    return lead;
  }

  DetectorContext context_;
  absl::flat_hash_map<Instrument, LastSale> last_executions_;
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
