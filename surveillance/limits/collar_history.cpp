#include "surveillance/limits/collar_history.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/market/net_market.hpp"
#include "engine/protections/collar.hpp"

namespace tapewatch {
namespace {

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
  order.collars.push_back(collar);
  if (collar.kind != CollarKind::mpc || order.read_at) return;
  order.read_at = collar.time;
  context_.timers.after(collar.time + context_.settings().input.link_ms,
                        [this, ticket = collar.ticket] { allow_for_timing(ticket); });
}

void CollarHistory::add(const AuctionStarted& started) {
  const Auction& auction = started.auction;
  if (auction.mechanism != Mechanism::clep || !auction.notice) return;
  const CanonicalForm form = canonical_form(auction.instrument);
  announced_[{form.instrument, auction.auction_id}] = {form.convert(auction.side),
                                                       form.convert(auction.start_price), *auction.notice};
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
    order.slack = abs(market_collar(side, national, settings.rules.mpc_setting)->price - first.price);
    order.slack_cause = fmt::format("the market stood at {} within {} of then", to_string(*far_side),
                                    format_milliseconds(link));
  });
}

/// The exchange steps on from the price that it announced, and not from the model's.
void CollarHistory::allow_for_notice(const Auction& auction) {
  const auto listed = orders_.find(auction.initiator);
  if (listed == orders_.end()) return;
  OrderCollars& order = listed->second;
  const Price modelled = auction.modelled_start_price.value_or(order.collars.back().price);
  if (!beyond(auction.side, auction.start_price, advance(auction.side, modelled, order.slack))) return;
  order.slack = abs(auction.start_price - modelled);
  order.slack_cause = "the exchange announced a cLEP at " + to_string(auction.start_price);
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

std::optional<BindingLimit> CollarHistory::collar_for(const Fill& fill) const {
  if (std::optional<BindingLimit> announced = announced_price(fill)) return announced;
  const auto listed = orders_.find(fill.ticket);
  if (listed == orders_.end()) return std::nullopt;
  const OrderCollars& order = listed->second;

  const Milliseconds link = context_.settings().input.link_ms;
  std::optional<BindingLimit> lenient;
  for (const Collar& collar : order.collars) {
    if (collar.time > fill.time + link) break;
    BindingLimit binding{{collar.kind, collar.restrains, collar.price, collar.reference_price, collar.why},
                         collar.time};
    if (collar.kind == CollarKind::mpc) {
      binding.read_at = order.read_at;
      binding.quotes = order.quotes;
      widen_limit(binding.limit, order.slack, order.slack_cause);
    }
    // One that was set more than a link before the fill has surely replaced those before it.
    if (!lenient || collar.time < fill.time - link || lenient->limit.is_breached_at(binding.limit.price)) {
      lenient = std::move(binding);
    }
  }
  return lenient;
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
