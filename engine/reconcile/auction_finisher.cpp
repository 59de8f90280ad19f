#include "engine/reconcile/auction_finisher.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>

#include "engine/market/net_market.hpp"

namespace tapewatch::reconcile {
namespace {

std::string auction_terms(const Auction& auction) {
  return std::string(name(auction.mechanism)) + " to " + std::string(name(auction.side)) + " " +
         size_at_price(auction.size, auction.start_price);
}

Difference auction_difference(DifferenceKind kind, const Auction& auction, std::string expected,
                              std::string observed) {
  return {.time = auction.start,
          .kind = kind,
          .ticket = auction.initiator,
          .auction_id = auction.auction_id,
          .expected = std::move(expected),
          .observed = std::move(observed),
          .sighting = auction.notice};
}

Quantity size_of(const std::vector<AuctionAllocation>& allocations) {
  Quantity size = 0;
  for (const AuctionAllocation& allocation : allocations) size += allocation.size;
  return size;
}

std::vector<AuctionAllocation> shown_by_prints(const LinkedAuction& linked, const Auction& auction) {
  const CanonicalForm form = canonical_form(auction.instrument);
  std::vector<AuctionAllocation> allocations;
  allocations.reserve(linked.prints.size());
  for (const PrintRef& print : linked.prints) {
    allocations.push_back(
        {nullptr, "printed", form.convert(print->canonical_price()), print->size(), Basis::observed});
  }
  return allocations;
}

/// Adds a fill from the far side of the auction, as far as the fills on its own side do not show it already.
void add_far_fill(std::vector<AuctionAllocation>& allocations, AuctionAllocation far) {
  for (AuctionAllocation& unnamed : allocations) {
    if (unnamed.ticket || unnamed.price != far.price) continue;
    const Quantity size = std::min(unnamed.size, far.size);
    if (size == 0) continue;
    far.size -= size;
    // A model's fill is no proof of who supplied what the record shows.
    if (far.basis != Basis::observed) continue;
    AuctionAllocation named = unnamed;
    named.ticket = far.ticket;
    named.size = size;
    unnamed.size -= size;
    allocations.push_back(std::move(named));
    return add_far_fill(allocations, std::move(far));
  }
  if (far.size > 0) allocations.push_back(std::move(far));
}

/// Each trade once, though the inputs may show it from either side or from both.
std::vector<AuctionAllocation> shown_by_fills(const LinkedAuction& linked, const Auction& auction) {
  const CanonicalForm form = canonical_form(auction.instrument);
  std::vector<AuctionAllocation> allocations;
  std::vector<AuctionAllocation> far_fills;
  absl::flat_hash_map<const Ticket*, Quantity> named;
  for (const Fill& fill : linked.fills) {
    if (!fill.side) continue;
    const CanonicalForm own = canonical_form(fill.ticket->order.instrument);
    const Price price = form.convert(own.convert(fill.price));
    if (own.convert(*fill.side) != form.convert(auction.side)) {
      far_fills.push_back({fill.ticket, "reported", price, fill.size, fill.basis, fill.contra});
      continue;
    }
    allocations.push_back({fill.contra, "reported", price, fill.size, fill.basis, fill.ticket});
    named[fill.contra.get()] += fill.size;
  }
  for (AuctionAllocation& far : far_fills) {
    const Quantity shown = std::min(far.size, named[far.ticket.get()]);
    named[far.ticket.get()] -= shown;
    far.size -= shown;
    add_far_fill(allocations, std::move(far));
  }
  std::erase_if(allocations, [](const AuctionAllocation& each) { return each.size == 0; });
  return allocations;
}

/// Size beyond what was reported is taken to have traded with members whose reports the inputs lack.
std::vector<AuctionAllocation> completed_by_prints(std::vector<AuctionAllocation> reported,
                                                   const std::vector<AuctionAllocation>& printed) {
  const Price price = printed.back().price;
  const bool is_one_price =
      std::ranges::all_of(printed, [&](const auto& each) { return each.price == price; });
  if (reported.empty() || !is_one_price) return printed;
  reported.push_back({nullptr, "printed", price, size_of(printed) - size_of(reported), Basis::observed});
  return reported;
}

/// Whether the model started another cLEP auction for an order that was reported filled in the one before.
bool is_needless_rung(const LinkedAuction& linked, const LinkedOrder& order, const Context& context) {
  return linked.step > 1 && linked.fills.empty() && order.reported_size >= order.ticket->order.size &&
         context.close_in_time(order.last_reported_fill, linked.modelled->start);
}

}  // namespace

void AuctionFinisher::finish(LinkedAuction& linked, Timestamp now) {
  Auction auction = merged_auction(linked);
  const OrderRef initiator = auction.initiator ? orders_.find(*auction.initiator) : nullptr;
  // The exchange rejected or filled the order, which is reported already. Its missing auction would repeat
  // that.
  if (!linked.announced && initiator &&
      (initiator->record_answer == Answer::rejected || is_needless_rung(linked, *initiator, context_))) {
    if (!context_.adopts()) context_.sink.on_outcome(std::move(auction));
    return;
  }

  compare_start(linked, auction);
  if (!context_.adopts() && auction.initiator) return emit_what_if(linked, std::move(auction));
  add_trades(linked, auction, now);
  if (!linked.modelled)
    auction.national_at_end =
        published_market(auction.instrument, context_.market, auction.end - Duration(1));
  context_.sink.on_outcome(std::move(auction));
}

void AuctionFinisher::compare_start(LinkedAuction& linked, const Auction& auction) {
  bool& has_differed = linked.ladder().has_differed;
  if (has_differed) return;
  const auto report = [&](DifferenceKind kind, std::string expected, std::string observed) {
    has_differed = true;
    context_.raise(auction_difference(kind, auction, std::move(expected), std::move(observed)));
  };

  if (!linked.announced) {
    has_differed = !awaited_.may_be_lost(std::nullopt, auction.start);
    awaited_.hold(
        {auction_difference(DifferenceKind::missing_auction, auction, auction_terms(auction), "no notice")});
  } else if (!linked.modelled) {
    if (auction.initiator || context_.has_complete_flow()) {
      report(DifferenceKind::unexpected_auction, "no auction", auction_terms(auction));
    }
  } else {
    const Auction& model = *linked.modelled;
    if (model.start_price != auction.start_price) {
      report(DifferenceKind::price, "started at " + to_string(model.start_price),
             "started at " + to_string(auction.start_price));
    }
    // An ISO PRIME may be announced at its size before the sweep.
    const bool is_before_sweep =
        model.mechanism == Mechanism::iso_prime && auction.size == model.initiator->order.size;
    if (model.size != auction.size && !is_before_sweep) {
      report(DifferenceKind::size, std::to_string(model.size) + " auctioned",
             std::to_string(auction.size) + " auctioned");
    }
  }
}

void AuctionFinisher::add_trades(const LinkedAuction& linked, Auction& auction, Timestamp now) {
  for (const PrintRef& print : linked.prints) {
    auction.prints.insert(auction.prints.end(), print->print.sightings.begin(), print->print.sightings.end());
  }
  std::vector<AuctionAllocation> filled = shown_by_fills(linked, auction);
  const std::vector<AuctionAllocation> printed = shown_by_prints(linked, auction);
  const bool has_own_reports = auction.initiator && orders_.fill_channel(*auction.initiator);
  const bool may_lack_prints = !auction.prints.empty() &&
                               awaited_.may_be_lost(auction.prints.front().channel, auction.end) &&
                               size_of(printed) < size_of(filled);
  const bool goes_by_prints = !printed.empty() && !may_lack_prints && !has_own_reports &&
                              (auction.initiator || size_of(printed) > size_of(filled));

  auction.filled = size_of(goes_by_prints ? printed : filled);
  const bool is_paired = auction.mechanism != Mechanism::complex && auction.mechanism != Mechanism::clep;
  if (is_paired && auction.size > 0) auction.filled = std::min(auction.filled, auction.size);

  if (goes_by_prints && auction.initiator) compare_printed(linked, auction, now);
  if (goes_by_prints) filled = auction.initiator ? printed : completed_by_prints(std::move(filled), printed);
  for (AuctionAllocation& allocation : filled) {
    if (allocation.basis == Basis::observed) auction.allocations.push_back(std::move(allocation));
  }
}

void AuctionFinisher::compare_printed(const LinkedAuction& linked, const Auction& auction, Timestamp now) {
  const Quantity expected = linked.modelled ? linked.modelled->filled : 0;
  if (linked.modelled && expected != auction.filled) {
    Difference difference =
        auction_difference(DifferenceKind::size, auction, std::to_string(expected) + " filled",
                           std::to_string(auction.filled) + " filled");
    difference.time = auction.end;
    difference.sighting = auction.prints.front();
    if (auction.filled > expected) {
      context_.raise(std::move(difference));
    } else {
      awaited_.hold({std::move(difference), auction.prints.front().channel});
    }
  }
  // Size beyond its own was that of orders that joined, and it is not known whose.
  if (auction.filled <= expected || auction.filled > auction.size) return;
  const OrderRef order = orders_.find(*auction.initiator);
  const Quantity left = auction.size - auction.filled;
  if (order && order->open > left) orders_.adopt_fill(order, order->open - left, now);
}

void AuctionFinisher::emit_what_if(const LinkedAuction& linked, Auction&& merged) {
  if (!linked.modelled) {
    context_.sink.on_outcome(Unlinked{"notice_not_adopted", *merged.notice, merged.member,
                                      merged.initiator->order.id, merged.instrument, auction_terms(merged)});
    return;
  }
  Auction auction = *linked.modelled;
  auction.auction_id = std::move(merged.auction_id);
  auction.ladder_id = std::move(merged.ladder_id);
  auction.notice = merged.notice;
  context_.sink.on_outcome(std::move(auction));
}

}  // namespace tapewatch::reconcile
