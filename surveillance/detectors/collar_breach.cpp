#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "engine/market/net_market.hpp"
#include "engine/protections/collar.hpp"
#include "engine/protections/floors.hpp"
#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "surveillance/alerts/quote_evidence.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/limits/collar_history.hpp"
#include "surveillance/limits/monitor_verdict.hpp"
#include "surveillance/registry.hpp"

namespace tapewatch {
namespace {

constexpr std::string_view collar_breach_name = "collar_breach";

std::string limit_title(const PriceLimit& limit) {
  if (limit.kind == CollarKind::mpc) return "price collar";
  if (limit.kind == CollarKind::tmpc) return "temporary price collar";
  return fmt::format("{} {}", name(limit.kind), limit.restrains == Side::sell ? "floor" : "ceiling");
}

/// The exchange did not hold an order to its own price protections.
class CollarBreach : public Detector {
 public:
  explicit CollarBreach(const DetectorContext& context) : context_(context), collars_(context) {}

  void on_outcome(const Outcome& outcome) override {
    if (const auto* collar = std::get_if<Collar>(&outcome)) collars_.add(*collar);
    if (const auto* started = std::get_if<AuctionStarted>(&outcome)) collars_.add(*started);
    if (const auto* fill = std::get_if<Fill>(&outcome)) on_fill(*fill);
    if (const auto* event = std::get_if<OrderEvent>(&outcome)) on_order_event(*event);
    if (const auto* difference = std::get_if<Difference>(&outcome)) on_difference(*difference);
    if (const auto* unlinked = std::get_if<Unlinked>(&outcome)) on_unlinked(*unlinked);
  }

 private:
  Milliseconds link() const { return context_.settings().input.link_ms; }

  void on_fill(const Fill& fill) {
    if (fill.basis != Basis::observed || !is_complex(fill.ticket->order.instrument)) return;
    collars_.add(fill);
    context_.timers.after(collars_.known_at(fill), [this, fill] {
      std::vector<BindingLimit> breached = collars_.limits_on(fill);
      if (std::optional<BindingLimit> floor = floor_for(fill)) breached.push_back(std::move(*floor));
      std::erase_if(breached,
                    [&](const BindingLimit& each) { return !each.limit.is_breached_at(fill.price); });
      // The surest of them.
      const auto chosen = std::ranges::min_element(
          breached, {}, [](const BindingLimit& each) { return !each.doubt.empty(); });
      if (chosen != breached.end()) raise_for_fill(fill, *chosen);
    });
  }

  /// Both sides of a trade lie beyond its floor. The alert names the side that the floor protects,
  /// and the other only if that side's order is not known.
  std::optional<BindingLimit> floor_for(const Fill& fill) const {
    const std::optional<PriceLimit> floor =
        strategy_floor(legs_of(fill.ticket->order.instrument), context_.market);
    if (!floor || (fill.side != floor->restrains && fill.contra)) return std::nullopt;
    BindingLimit binding{*floor, fill.ticket->received};
    constexpr UnsourcedRule rule = UnsourcedRule::european_classes;
    const auto has_stated_style = [&](const Leg& leg) {
      return context_.market.series(context_.market.id_of(leg.security)).has_stated_style;
    };
    if (floor->kind == CollarKind::calendar && context_.settings().is_a_guess(rule) &&
        !std::ranges::all_of(legs_of(fill.ticket->order.instrument), has_stated_style)) {
      binding.doubt = guess_doubt(rule);
    }
    return binding;
  }

  /// The market is read now, because the report that says the order was accepted may come much later.
  void on_order_event(const OrderEvent& event) {
    collars_.add(event);
    if (event.kind != OrderEventKind::rejected) return;
    if (event.reason == "collar") return note_refused_collar(event.ticket);
    if (event.reason != "order_monitor" && event.reason != "market_width") return;
    context_.timers.after(event.ticket->received + link(), [this, ticket = event.ticket] {
      if (auto verdict = monitor_verdict(*ticket, context_.market)) verdicts_[ticket] = std::move(*verdict);
    });
  }

  /// The model rejects a cross beyond its collar without giving it one, but the exchange may fill it.
  void note_refused_collar(const TicketRef& ticket) {
    const Side side = ticket->order.side;
    const Timestamp time = ticket->received;
    const PriceRange national = published_market(ticket->order.instrument, context_.market, time);
    if (const auto limit =
            market_collar(side, national, collar_terms(ticket->order.instrument, context_.market))) {
      collars_.add(Collar{time, ticket, limit->kind, limit->price, limit->reference, side, limit->why});
    }
  }

  /// An exchange may acknowledge an order, and then check it.
  void on_unlinked(const Unlinked& message) {
    if (message.reason != "reject_of_a_request") return;
    const std::pair order(message.member, message.order_id);
    just_rejected_.insert(order);
    context_.timers.after(message.sighting.time + 3 * link(), [this, order] { just_rejected_.erase(order); });
  }

  void on_difference(const Difference& difference) {
    // Silence is not acceptance: only a report shows that the exchange took the order.
    if (difference.kind != DifferenceKind::missing_reject || !difference.ticket || !difference.sighting)
      return;
    const Timestamp verdict_due = std::max(difference.time, difference.ticket->received + link());
    context_.timers.after(verdict_due, [this, ticket = difference.ticket, report = *difference.sighting] {
      const auto verdict = verdicts_.extract(ticket);
      if (verdict && !just_rejected_.contains({ticket->order.member, ticket->order.id}))
        raise_for_acceptance(*ticket, verdict.mapped(), report);
    });
  }

  void raise_for_fill(const Fill& fill, const BindingLimit& binding) const {
    const Venue home = context_.market.home_venue();
    const PriceLimit& limit = binding.limit;
    const Price excess = abs(fill.price - limit.price);

    Lead lead = lead_for(*fill.ticket, fill.time, limit.why);
    lead.alert.auction_id = fill.auction_id;
    lead.alert.summary =
        fmt::format("{} filled {} of {} in {} at {}, which is {} {} the {} of {} ({})", to_string(home),
                    fill.size, ticket_title(*fill.ticket), to_string(fill.ticket->order.instrument),
                    to_string(fill.price), to_string(excess), above_or_below(limit.restrains),
                    limit_title(limit), to_string(limit.price), limit.why.detail);
    lead.weight.contracts = fill.size;
    lead.weight.dollars = dollars_at_stake(excess, fill.size);
    lead.executions = {traded_in(fill, home)};
    lead.add_doubt(binding.doubt);
    if (fill.contra) lead.alert.involve(fill.contra->order.member, "counterparty");

    std::vector<Evidence>& evidence = lead.alert.evidence;
    evidence.push_back({.time = binding.since,
                        .role = "limit",
                        .detail = limit.why.detail,
                        .instrument = lead.alert.instrument,
                        .price = limit.price,
                        .auction_id = fill.auction_id});
    if (binding.notice) {
      evidence.back().source = binding.notice->source;
      lead.exposures.push_back({binding.since, fill.time, {binding.notice->channel}});
    }
    append(evidence, execution_evidence(lead.executions.front(), fill.sightings));
    if (binding.read_at) {
      rest_on_quotes(lead, *binding.read_at, binding.quotes);
      // A lost replace or cLEP notice would have given the order another collar.
      const Timestamp last_step = fill.time - context_.settings().rules.clep_ms - link();
      lead.exposures.push_back(
          {.from = last_step, .to = fill.time, .feeds = {Feed::ais, Feed::fix, Feed::mei}});
    }
    raise_with_market(std::move(lead));
  }

  void raise_for_acceptance(const Ticket& ticket, const MonitorVerdict& verdict,
                            const Sighting& report) const {
    const std::string home = to_string(context_.market.home_venue());
    Lead lead = lead_for(ticket, ticket.received, verdict.why);
    lead.alert.summary = fmt::format("{} accepted {} to {}, which the Order Monitor must reject ({})", home,
                                     ticket_title(ticket), order_terms(ticket.order), verdict.why.detail);
    lead.add_doubt(verdict.doubt);
    lead.weight.contracts = ticket.order.size;
    lead.weight.dollars = dollars_at_stake(verdict.excess, ticket.order.size);
    append(lead.alert.evidence, {{.time = ticket.received, .role = "limit", .detail = verdict.why.detail},
                                 {.time = report.time,
                                  .role = "report",
                                  .detail = home + " took the order",
                                  .source = report.source}});
    rest_on_quotes(lead, ticket.received, verdict.quotes);
    raise_with_market(std::move(lead));
  }

  Lead lead_for(const Ticket& ticket, Timestamp time, const Why& why) const {
    const Venue home = context_.market.home_venue();
    return {.alert = {.time = time,
                      .detector = std::string(collar_breach_name),
                      .venue = home,
                      .instrument = ticket.order.instrument,
                      .underlying = ticket.underlying,
                      .member = ticket.order.member,
                      .order_id = ticket.order.id,
                      .rule = std::string(why.rule),
                      .basis = Basis::observed,
                      .evidence = {order_evidence(ticket, home)}},
            .subject = joined_subject(ticket.order.member, ticket.order.id),
            .weight = {.base = 50}};
  }

  void rest_on_quotes(Lead& lead, Timestamp time, const std::vector<LegQuote>& quotes) const {
    lead.exposures.push_back({.from = time - link(), .to = time + link()});
    for (const LegQuote& leg : quotes) {
      rest_on_quote(lead, context_.market, leg, time);
      lead.alert.evidence.push_back(quote_evidence(leg.series, leg.quote));
      lead.alert.evidence.back().role = "reference_quote";
    }
  }

  void raise_with_market(Lead lead) const {
    const Timestamp time = lead.alert.time;
    const Window window{time - link(), time, time + link()};
    const std::string allowance =
        "the allowance of " + format_milliseconds(link()) + " for clock differences";
    append(lead.alert.evidence, window_evidence(window, allowance + " begins", allowance + " ends"));
    append(lead.alert.evidence, market_evidence(context_, lead.alert.instrument, window));
    context_.alerts.raise(std::move(lead));
  }

  DetectorContext context_;
  CollarHistory collars_;
  std::set<std::pair<std::string, std::string>> just_rejected_;
  /// One for each order of the day that the Order Monitor had to reject.
  absl::flat_hash_map<TicketRef, MonitorVerdict> verdicts_;
};

}  // namespace

DetectorEntry collar_breach_detector() {
  return {.name = std::string(collar_breach_name),
          .purpose = "The exchange filled or accepted an order beyond one of its price protections",
          .lacks =
              [](const Coverage& inputs) {
                if (!inputs.orders || !inputs.reports) return "needs order flow with execution reports";
                return inputs.any_quotes ? "" : "needs quotes or the NBBO";
              },
          .watch = make_detector<CollarBreach>};
}

}  // namespace tapewatch
