#include "engine/entry/order_index.hpp"

#include <algorithm>

#include "engine/desk/blotter.hpp"

namespace tapewatch::matching {
namespace {

bool trades_root(const LiveOrder& order, const std::string& root) {
  const std::vector<Leg> legs = legs_of(order.terms().instrument);
  return std::any_of(legs.begin(), legs.end(), [&](const Leg& leg) {
    const auto* option = std::get_if<OptionSymbol>(&leg.security);
    return option != nullptr && option->root() == root;
  });
}

}  // namespace

bool OrderIndex::is_current(const LiveOrder* order) const {
  return order != nullptr && (order->open > 0 || order->is_quote() || now_ <= order->ended + retention_);
}

// Sweeping each time the list doubles keeps the cost for one order constant.
void OrderIndex::sweep(Portfolio& portfolio) {
  constexpr std::size_t least_sweep = 16;
  std::erase_if(portfolio.orders, [&](const auto& owned) {
    const auto& [order, use] = owned;
    if (is_current(order.get())) return false;
    if (use != nullptr && use->order == order.get()) use->order = nullptr;
    return true;
  });
  portfolio.sweep_at = 2 * portfolio.orders.size() + least_sweep;
}

LiveOrder& OrderIndex::add(LiveOrder order) {
  auto owned = std::make_unique<LiveOrder>(std::move(order));
  const Ticket& ticket = *owned->ticket;
  Member& member = members_[ticket.order.member];
  const auto [entry, is_new] = member.portfolios.try_emplace(ticket.underlying);
  Portfolio& portfolio = entry->second;
  if (is_new) portfolio.underlying = ticket.underlying;
  if (portfolio.orders.size() >= portfolio.sweep_at) sweep(portfolio);

  IdUse* use = nullptr;
  if (!ticket.order.id.empty()) {
    IdUse*& first = member.ids[ticket.order.id];
    for (use = first; use != nullptr && use->portfolio != &portfolio;) use = use->next;
    if (use == nullptr) first = use = &uses_.emplace_back(IdUse{&portfolio, nullptr, first});
    use->order = owned.get();
  }
  return *portfolio.orders.emplace_back(std::move(owned), use).first;
}

const OrderIndex::IdUse* OrderIndex::use_of(const Ticket& ticket) const {
  const auto member = members_.find(ticket.order.member);
  if (member == members_.end()) return nullptr;
  const auto first = member->second.ids.find(ticket.order.id);
  const IdUse* use = first == member->second.ids.end() ? nullptr : first->second;
  while (use != nullptr && use->portfolio->underlying != ticket.underlying) use = use->next;
  return use;
}

bool OrderIndex::was_used(const Ticket& ticket) const { return use_of(ticket) != nullptr; }

LiveOrder* OrderIndex::find(const Ticket& ticket) const {
  const IdUse* use = use_of(ticket);
  return use != nullptr && is_current(use->order) ? use->order : nullptr;
}

OrderList OrderIndex::find(const std::string& member, const std::string& id) const {
  OrderList orders;
  const auto collect = [&](const Member& each) {
    const auto first = each.ids.find(id);
    for (const IdUse* use = first == each.ids.end() ? nullptr : first->second; use != nullptr;
         use = use->next) {
      if (is_current(use->order)) orders.push_back(use->order);
    }
  };
  if (member.empty()) {
    for (const auto& [each_name, each] : members_) collect(each);
  } else if (const auto named = members_.find(member); named != members_.end()) {
    collect(named->second);
  }
  sort_by_time(orders);
  return orders;
}

OrderList OrderIndex::open_orders(const std::string& member, const std::string& underlying) const {
  const auto named = members_.find(member);
  if (named == members_.end()) return {};
  const std::map<std::string, Portfolio>& portfolios = named->second.portfolios;
  OrderList orders;
  const auto collect = [&](const Portfolio& portfolio, const std::string& root) {
    for (const auto& [order, use] : portfolio.orders) {
      if (order->open > 0 && (root.empty() || trades_root(*order, root))) orders.push_back(order.get());
    }
  };
  if (const auto whole = portfolios.find(underlying); whole != portfolios.end() && !underlying.empty()) {
    collect(whole->second, {});
  } else {
    for (const auto& [each_name, portfolio] : portfolios) collect(portfolio, underlying);
  }
  sort_by_time(orders);
  return orders;
}

}  // namespace tapewatch::matching
