#include "viewer/pages/allocation_tables.hpp"

#include <algorithm>

#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

/// One figure, as each account has it.
template <typename Value>
struct TwoAccounts {
  std::optional<Value> model;
  std::optional<Value> record;

  void add_to(Table& table, const Markup& subject) const {
    const bool comparable = model && record;
    const bool differs = comparable && *model != *record;
    table.add_marked(differs ? "flagged" : "", subject, model, record,
                     !comparable ? ""
                     : differs   ? "differ"
                                 : "agree");
  }
};

bool has_allocations(const AuctionDetail& detail, Basis basis) {
  return std::ranges::count(detail.allocations, basis, &StoredAllocation::basis) > 0;
}

bool was_modelled(const AuctionDetail& detail) {
  return detail.auction.basis == Basis::modelled || detail.auction.modelled_start_price ||
         has_allocations(detail, Basis::modelled);
}

/// The size of the allocations that `counts` picks. An account that the inputs do not give has none, which is
/// not zero.
TwoAccounts<Quantity> allocated(const AuctionDetail& detail,
                                const std::function<bool(const StoredAllocation&)>& counts) {
  TwoAccounts<Quantity> size;
  if (was_modelled(detail)) size.model = 0;
  if (has_allocations(detail, Basis::observed)) size.record = 0;
  for (const StoredAllocation& share : detail.allocations) {
    if (counts(share)) *(share.basis == Basis::modelled ? size.model : size.record) += share.size;
  }
  return size;
}

void add_sizes_by_price(Table& table, const AuctionDetail& detail) {
  std::set<Price> prices;
  for (const StoredAllocation& share : detail.allocations) prices.insert(share.price);
  for (const Price price : prices) {
    allocated(detail, [&](const StoredAllocation& share) {
      return share.price == price;
    }).add_to(table, "Filled at " + to_string(price));
  }
}

/// By member, since a report often names the contra firm without its order. Where the record leaves a
/// supplier unnamed, that could be anyone, so what it shows of the others is only a part.
void add_sizes_by_member(Table& table, const Links& links, const AuctionDetail& detail) {
  std::set<std::string> members;
  bool record_names_all = true;
  for (const StoredAllocation& share : detail.allocations) {
    members.insert(share.member);
    if (share.basis == Basis::observed && share.member.empty()) record_names_all = false;
  }
  for (const std::string& member : members) {
    const auto size =
        allocated(detail, [&](const StoredAllocation& share) { return share.member == member; });
    const Markup subject = join("Supplied by ", member.empty() ? "parties not named" : links.member(member));
    if (record_names_all) {
      size.add_to(table, subject);
    } else {
      table.add(subject, size.model, size.record == 0 ? std::nullopt : size.record, "");
    }
  }
}

}  // namespace

Markup allocation_by_tier(const Links& links, const AuctionDetail& detail) {
  if (!was_modelled(detail)) return remark("The model did not run this auction, so its tiers are unknown.");
  const auto modelled = allocated(detail, [](const StoredAllocation&) { return true; });
  Table table({{"Price", "number"}, {"Tier"}, {"Supplied by"}, {"To"}, {"Size", "number"}, {"Share"}});
  for (const StoredAllocation& share : detail.allocations) {
    if (share.basis != Basis::modelled) continue;
    table.add(share.price, words(share.tier),
              party_text(links, share.member, share.order_id, detail.auction.start),
              share.receiver != 0
                  ? party_text(links, share.receiver_member, share.receiver_order_id, detail.auction.start)
                  : Markup(),
              share.size, share_bar(share.size, std::max(detail.auction.size, *modelled.model)));
  }
  return table.or_else("By the model's account, nothing traded.");
}

Markup model_beside_record(const Links& links, const AuctionDetail& detail) {
  const StoredAuction& auction = detail.auction;
  const bool shows_trades = has_allocations(detail, Basis::observed);
  if (auction.basis == Basis::modelled && !shows_trades) {
    return remark(
        "The inputs hold no notice, report or print of this auction. All of this page is the model's "
        "account.");
  }
  Table table({{""}, {"Model", "number"}, {"Record", "number"}, {"", "number"}});
  if (auction.basis == Basis::observed) {
    TwoAccounts<Price>{auction.modelled_start_price, auction.start_price}.add_to(table, "Start price");
  }
  allocated(detail, [](const StoredAllocation&) { return true; }).add_to(table, "Filled");
  add_sizes_by_price(table, detail);
  add_sizes_by_member(table, links, detail);
  return join(table.or_else(), shows_trades ? Markup() : remark("The inputs show no trade in this auction."));
}

}  // namespace tapewatch::viewer
