#include "engine/entry/order_index.hpp"

#include <algorithm>

#include "engine/matcher/open_orders.hpp"
#include "model/prefetch.hpp"

namespace tapewatch::matching {
namespace {

bool trades_root(const LiveOrder& order, const std::string& root) {
  const std::vector<Leg> legs = legs_of(order.instrument());
  return std::any_of(legs.begin(), legs.end(), [&](const Leg& leg) {
    const auto* option = std::get_if<OptionSymbol>(&leg.security);
    return option != nullptr && option->root() == root;
  });
}

}  // namespace

bool OrderIndex::is_current(const LiveOrder* order) const {
  return order != nullptr && (order->open > 0 || now_ <= order->ended + retention_);
}

// Sweeping each time the list doubles keeps the cost for one order constant.
void OrderIndex::sweep(Portfolio& portfolio) {
  constexpr std::size_t least_sweep = 16;
  for (const auto& [order, use] : portfolio.orders) {
    prefetch(order.get(), sizeof(LiveOrder));
    prefetch(use, sizeof(IdUse));
  }
  for (const auto& [order, use] : portfolio.orders) prefetch(order->ticket().get(), sizeof(Ticket));
  std::erase_if(portfolio.orders, [&](const auto& owned) {
    const auto& [order, use] = owned;
    if (is_current(order.get())) return false;
    if (use != nullptr && use->order == order.get()) use->order = nullptr;
    return true;
  });
  portfolio.sweep_at = 2 * portfolio.orders.size() + least_sweep;
}

OrderIndex::Portfolio& OrderIndex::portfolio_of(const std::string& member, const std::string& underlying) {
  const auto [entry, is_new] = members_[member].try_emplace(underlying);
  if (is_new) entry->second = {member, underlying};
  return entry->second;
}

void OrderIndex::list_quote(const std::string& member, const std::string& underlying, LiveOrder& quote) {
  portfolio_of(member, underlying).quotes.push_back(&quote);
}

LiveOrder& OrderIndex::add(LiveOrder&& order) {
  auto owned = std::make_unique<LiveOrder>(std::move(order));
  const Ticket& ticket = *owned->ticket();
  Portfolio& portfolio = portfolio_of(ticket.order.member, ticket.underlying);
  if (portfolio.orders.size() >= portfolio.sweep_at) sweep(portfolio);

  IdUse* use = nullptr;
  if (const std::string& id = ticket.order.id; !id.empty()) {
    IdUse*& first = ids_[absl::HashOf(portfolio.member, id)];
    for (use = first; use != nullptr && (use->portfolio != &portfolio || use->id != id);) use = use->next;
    if (use == nullptr) first = use = &uses_.emplace_back(IdUse{&portfolio, nullptr, first, id});
    use->order = owned.get();
  }
  return *portfolio.orders.emplace_back(std::move(owned), use).first;
}

OrderIndex::IdUse* OrderIndex::first_use(const std::string& member, const std::string& id) const {
  const auto first = ids_.find(absl::HashOf(member, id));
  return first == ids_.end() ? nullptr : first->second;
}

OrderIndex::IdUse* OrderIndex::use_of(const Ticket& ticket) const {
  const Order& order = ticket.order;
  for (IdUse* use = first_use(order.member, order.id); use != nullptr; use = use->next) {
    if (use->is(order.member, order.id) && use->portfolio->underlying == ticket.underlying) return use;
  }
  return nullptr;
}

bool OrderIndex::was_used(const Ticket& ticket) const { return use_of(ticket) != nullptr; }

LiveOrder* OrderIndex::find(const Ticket& ticket) const {
  const IdUse* use = use_of(ticket);
  return use != nullptr && is_current(use->order) ? use->order : nullptr;
}

OrderList OrderIndex::find(const std::string& member, const std::string& id) const {
  OrderList orders;
  const auto collect = [&](const std::string& name) {
    for (const IdUse* use = first_use(name, id); use != nullptr; use = use->next) {
      prefetch(use->order, sizeof(LiveOrder));
      if (!use->is(name, id) || !is_current(use->order)) continue;
      prefetch(use->order->ticket().get(), sizeof(Ticket));
      orders.push_back(use->order);
    }
  };
  if (member.empty()) {
    for (const auto& [name, portfolios] : members_) collect(name);
  } else {
    collect(member);
  }
  sort_by_time(orders);
  return orders;
}

OrderList OrderIndex::open_orders(const std::string& member, const std::string& underlying) const {
  const auto named = members_.find(member);
  if (named == members_.end()) return {};
  const Portfolios& portfolios = named->second;
  OrderList orders;
  const auto collect = [&](const Portfolio& portfolio, const std::string& root) {
    const auto consider = [&](LiveOrder* order) {
      if (order->open > 0 && (root.empty() || trades_root(*order, root))) orders.push_back(order);
    };
    for (const auto& [order, use] : portfolio.orders) consider(order.get());
    std::ranges::for_each(portfolio.quotes, consider);
  };
  const std::string plain = plain_ticker(underlying);
  if (const auto whole = portfolios.find(underlying); whole != portfolios.end() && !underlying.empty()) {
    collect(whole->second, {});
  } else {
    for (const auto& [each_name, portfolio] : portfolios)
      collect(portfolio, plain_ticker(each_name) == plain ? "" : plain);
  }
  sort_by_time(orders);
  return orders;
}

}  // namespace tapewatch::matching
