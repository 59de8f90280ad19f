#include "surveillance/limits/collar_history.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/citations.hpp"
#include "engine/market/net_market.hpp"
#include "engine/protections/collar.hpp"
#include "model/text.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

BindingLimit binding_of(const Collar& collar) {
  return {{collar.kind, collar.restrains, collar.price, collar.reference_price, collar.why}, collar.time};
}

void widen_limit(PriceLimit& limit, Price slack, const std::string& cause) {
  if (slack == Price{}) return;
  limit.price = advance(limit.restrains, limit.price, slack);
  limit.why.detail += fmt::format(", widened by {} because {}", to_string(slack), cause);
}

}  // namespace

void CollarHistory::add(const Collar& collar) {
  if (collar.kind != CollarKind::mpc && collar.kind != CollarKind::tmpc) return;
  forget_finished_orders();
  OrderCollars& order = orders_[collar.ticket];
  if (collar.why.rule == record_rule)
    order.announced_from = std::min(order.announced_from, order.collars.size());
  order.collars.push_back(collar);
  if (collar.kind != CollarKind::mpc) return;
  order.exposed_at.reset();
  if (order.read_at) return;
  order.read_at = collar.time;
  // A replacement that keeps its collar keeps the doubts about it, and its place on the ladder.
  if (const auto old = orders_.find(collar.ticket->replaced.lock());
      old != orders_.end() && old->second.collars.back().price == collar.price) {
    order.slack = old->second.slack;
    order.slack_cause = old->second.slack_cause;
    order.exposed_at = old->second.exposed_at;
  }
  context_.timers.after(collar.time + context_.settings().input.link_ms,
                        [this, ticket = collar.ticket] { allow_for_timing(ticket); });
}

void CollarHistory::add(const OrderEvent& event) {
  if (event.kind != OrderEventKind::posted || event.why.rule != posted_at_collar_rule) return;
  const auto listed = orders_.find(event.ticket);
  if (listed != orders_.end() && !listed->second.exposed_at) listed->second.exposed_at = event.time;
}

void CollarHistory::add(const Fill& reported) {
  const auto listed = orders_.find(reported.ticket);
  if (listed == orders_.end()) return;
  OrderCollars& order = listed->second;
  order.filled += reported.size;
  if (order.filled >= reported.ticket->order.size)
    order.finished_at = std::min(order.finished_at, reported.time);
}

void CollarHistory::add(const AuctionStarted& started) {
  const Auction& auction = started.auction;
  if (auction.mechanism != Mechanism::clep || !auction.notice) return;
  const CanonicalForm form = canonical_form(auction.instrument);
  announced_[{form.instrument, auction.auction_id}] = {form.convert(auction.side),
                                                       form.convert(auction.start_price), *auction.notice};
  clep_notices_[{form.instrument, form.convert(auction.side)}].emplace_back(
      auction.start, form.convert(auction.start_price));
  allow_for_notice(auction);
}

void CollarHistory::allow_for_timing(const TicketRef& ticket) {
  OrderCollars& order = orders_.at(ticket);
  const Collar& first = *std::ranges::find(order.collars, CollarKind::mpc, &Collar::kind);
  const Settings& settings = context_.settings();
  const Side side = first.restrains;
  const std::vector<Leg> legs = legs_of(ticket->order.instrument);
  order.quotes = far_side_quotes(context_.market, legs, side, first.time);

  const Milliseconds link = settings.input.link_ms;
  each_national_market(context_.market, legs, first.time - link, first.time + link, [&](auto leg_markets) {
    const PriceRange national = net_market(legs, [&](std::size_t leg) { return leg_markets[leg]; });
    const std::optional<Price>& far_side = national[opposite(side)];
    if (!far_side || !beyond(side, *far_side, advance(side, first.reference_price, order.slack))) return;
    order.slack =
        abs(market_collar(side, national, collar_terms(ticket->order.instrument, context_.market))->price -
            first.price);
    order.slack_cause = fmt::format("the market stood at {} within {} of then", to_string(*far_side),
                                    format_milliseconds(link));
  });
}

/// The exchange steps on from the price that it announced, and not from the model's.
void CollarHistory::allow_for_notice(const Auction& auction) {
  const auto listed = orders_.find(auction.initiator);
  if (listed == orders_.end()) return;
  OrderCollars& order = listed->second;
  const Price price = auction.start_price;
  if (order.collars.back().price == price) return;
  const Why why{"518(e)", fmt::format("collar {}, as the exchange announced it", to_string(price))};
  order.announced_from = std::min(order.announced_from, order.collars.size());
  order.collars.push_back(
      {auction.start, auction.initiator, CollarKind::mpc, price, price, auction.side, why});
  order.exposed_at = auction.start;
}

Timestamp CollarHistory::known_at(const Fill& fill) const {
  // A collar set one link after the fill still counts, and takes another to be judged.
  return fill.time + 2 * context_.settings().input.link_ms + Duration(1);
}

std::optional<BindingLimit> CollarHistory::announced_price(const Fill& fill) const {
  if (fill.auction_id.empty() || !fill.side) return std::nullopt;
  const CanonicalForm form = canonical_form(fill.ticket->order.instrument);
  const auto listed = announced_.find(std::pair(form.instrument, fill.auction_id));
  if (listed == announced_.end() || form.convert(listed->second.side) != *fill.side) return std::nullopt;
  const Announced& announced = listed->second;
  const Price price = form.convert(announced.price);
  const Why why{"518(e)",
                fmt::format("collar {} as announced for cLEP auction {}", to_string(price), fill.auction_id)};
  return BindingLimit{.limit = {CollarKind::mpc, *fill.side, price, price, why},
                      .since = announced.notice.time,
                      .notice = announced.notice};
}

std::vector<BindingLimit> CollarHistory::limits_on(const Fill& fill) const {
  std::vector<BindingLimit> limits;
  const auto add_limit = [&](std::optional<BindingLimit> limit) {
    if (limit) limits.push_back(std::move(*limit));
  };
  add_limit(announced_price(fill));
  const auto listed = orders_.find(fill.ticket);
  if (listed == orders_.end()) return limits;
  if (limits.empty()) {
    add_limit(market_collar_for(fill, listed->second));
    add_limit(collar_by_notices(fill, listed->second));
  }
  add_limit(temporary_collar_for(fill, listed->second));
  return limits;
}

std::optional<BindingLimit> CollarHistory::market_collar_for(const Fill& fill,
                                                             const OrderCollars& order) const {
  const Milliseconds link = context_.settings().input.link_ms;
  std::optional<BindingLimit> lenient;
  for (std::size_t i = 0; i < order.collars.size(); ++i) {
    const Collar& collar = order.collars[i];
    if (collar.kind != CollarKind::mpc || collar.time > fill.time + link) continue;
    BindingLimit binding = binding_of(collar);
    if (i < order.announced_from) {
      binding.read_at = order.read_at;
      binding.quotes = order.quotes;
      widen_limit(binding.limit, order.slack, order.slack_cause);
    }
    if (collar.why.rule == record_rule) binding.limit.why.rule = "518(e)";
    // One that was set more than a link before the fill has surely replaced those before it.
    if (!lenient || collar.time < fill.time - link || lenient->limit.is_breached_at(binding.limit.price)) {
      lenient = std::move(binding);
    }
  }
  if (!lenient) return std::nullopt;
  const std::vector<Leg> legs = legs_of(fill.ticket->order.instrument);
  const std::optional<SeriesId> first_leg = context_.market.find(legs.front().security);
  if (lenient->read_at && first_leg && fill.ticket->received < context_.market.series(*first_leg).open) {
    lenient->doubt = "its collar was set at the opening, which is not modelled";
  }
  if (order.exposed_at) allow_for_steps(*lenient, fill, order);
  return lenient;
}

// Rule 518(e). The fill shows that a remainder was left, even where the model had filled it, and a remainder
// steps at the end of each auction.
void CollarHistory::allow_for_steps(BindingLimit& binding, const Fill& fill,
                                    const OrderCollars& order) const {
  const Settings& settings = context_.settings();
  const Duration elapsed = std::max(
      std::min(fill.time, order.finished_at) + settings.input.link_ms - *order.exposed_at, Duration{});
  const Price step = settings.rules.mpc_setting;
  PriceLimit fastest = binding.limit;
  fastest.price = advance(fastest.restrains, fastest.price, step * (elapsed / RuleSettings::least_clep_ms));
  if (settings.is_a_guess(UnsourcedRule::clep_ms) && !fastest.is_breached_at(fill.price)) {
    binding.doubt = guess_doubt(UnsourcedRule::clep_ms);
  }
  const std::int64_t steps = elapsed / settings.rules.clep_ms;
  widen_limit(binding.limit, step * steps,
              "its cLEP had time for " + counted(static_cast<std::uint64_t>(steps), "more step"));
}

// Rule 518(e): a collar steps only as an auction ends. Where those are announced, the notices count the
// steps.
std::optional<BindingLimit> CollarHistory::collar_by_notices(const Fill& fill,
                                                             const OrderCollars& order) const {
  const auto first = std::ranges::find(order.collars, CollarKind::mpc, &Collar::kind);
  if (first == order.collars.end() || !context_.market.health().has_notices_in(fill.ticket->underlying))
    return std::nullopt;
  const Settings& settings = context_.settings();
  const CanonicalForm form = canonical_form(fill.ticket->order.instrument);
  BindingLimit binding = binding_of(*first);
  PriceLimit& limit = binding.limit;
  binding.read_at = order.read_at;
  binding.quotes = order.quotes;
  binding.doubt = "its cLEP had time for more steps, though no notice shows them";
  widen_limit(limit, order.slack, order.slack_cause);
  Price stepped = limit.price;
  const auto listed = clep_notices_.find(std::pair(form.instrument, form.convert(limit.restrains)));
  if (listed != clep_notices_.end()) {
    // It may have joined one that was running.
    const Timestamp from = first->time - settings.rules.clep_ms - settings.input.link_ms;
    for (const auto& [time, price] : listed->second) {
      if (time < from || time > fill.time) continue;
      stepped = advance(limit.restrains, more_aggressive(limit.restrains, stepped, form.convert(price)),
                        settings.rules.mpc_setting);
    }
  }
  widen_limit(limit, abs(stepped - limit.price), "of the cLEP steps that were announced");
  return binding;
}

// Rule 518.05(f)(4): it lasts for one auction. What is left may trade beyond it the instant that ends.
std::optional<BindingLimit> CollarHistory::temporary_collar_for(const Fill& fill,
                                                                const OrderCollars& order) const {
  const Settings& settings = context_.settings();
  const bool is_in_auction = !fill.auction_id.empty() || fill.ticket->order.tif == TimeInForce::aoc ||
                             (fill.contra && fill.contra->cross == CrossMechanism::prime);
  const Duration longest =
      std::max(settings.rules.cprime_ms, settings.rules.complex_auction_ms) + settings.input.link_ms;
  std::optional<BindingLimit> latest;
  for (const Collar& collar : order.collars) {
    if (is_in_auction && collar.kind == CollarKind::tmpc && collar.time <= fill.time &&
        fill.time <= collar.time + longest) {
      // Two auctions may follow one another closely.
      if (!latest || latest->limit.is_breached_at(collar.price)) latest = binding_of(collar);
    }
  }
  return latest;
}

/// No report can be linked to an order that nothing else refers to.
void CollarHistory::forget_finished_orders() {
  if (orders_.size() < next_cleanup_size_) return;
  absl::erase_if(orders_, [](const auto& order) {
    return order.first.use_count() == 1 + std::ssize(order.second.collars);
  });
  next_cleanup_size_ = std::max(next_cleanup_size_, 2 * orders_.size());
}

}  // namespace tapewatch
