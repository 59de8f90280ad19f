#include "engine/reconcile/auction_finisher.hpp"

#include <algorithm>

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

/// The auctioned order's own fills, or if that is unknown, the reported fills against its side.
std::vector<AuctionAllocation> shown_by_fills(const LinkedAuction& linked, const Auction& auction) {
  const CanonicalForm form = canonical_form(auction.instrument);
  std::vector<AuctionAllocation> allocations;
  for (const Fill& fill : linked.fills) {
    if (auction.initiator) {
      if (!linked.is_initiator(*fill.ticket)) continue;
      allocations.push_back({fill.contra, "reported", fill.price, fill.size, fill.basis});
      continue;
    }
    const CanonicalForm fill_form = canonical_form(fill.ticket->order.instrument);
    if (!fill.side || fill_form.convert(*fill.side) == form.convert(auction.side)) continue;
    allocations.push_back(
        {fill.ticket, "reported", form.convert(fill_form.convert(fill.price)), fill.size, fill.basis});
  }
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
  context_.sink.on_outcome(std::move(auction));
}

void AuctionFinisher::compare_start(LinkedAuction& linked, const Auction& auction) {
  bool& has_differed = linked.ladder().has_differed;
  if (has_differed) return;
  const auto report = [&](DifferenceKind kind, std::string expected, std::string observed) {
    has_differed = true;
    context_.sink.on_outcome(auction_difference(kind, auction, std::move(expected), std::move(observed)));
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
  if (auction.size > 0) auction.filled = std::min(auction.filled, auction.size);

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
      context_.sink.on_outcome(std::move(difference));
    } else {
      awaited_.hold({std::move(difference), auction.prints.front().channel});
    }
  }
  if (auction.filled <= expected) return;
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
  context_.sink.on_outcome(std::move(auction));
}

}  // namespace tapewatch::reconcile
