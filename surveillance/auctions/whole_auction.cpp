#include "surveillance/auctions/whole_auction.hpp"

#include "surveillance/alerts/alert_id.hpp"

namespace tapewatch {

Quantity WholeAuction::filled() const {
  Quantity size = 0;
  for (const AuctionStep& step : steps) size += step.auction.filled;
  return size;
}

std::string WholeAuction::subject() const {
  if (const TicketRef& order = first().initiator) return joined_subject(order->order.member, order->order.id);
  return to_string(canonical_form(first().instrument).instrument) + " " + first().auction_id;
}

bool is_paired_contra(const AuctionAllocation& allocation, const Auction& auction) {
  return allocation.ticket &&
         (allocation.ticket == auction.paired_contra || allocation.ticket->role == TicketRole::contra);
}

std::string supplier_group(const AuctionAllocation& allocation, const Auction& auction,
                           const Settings& settings) {
  if (!allocation.ticket) return "";
  const bool paired = is_paired_contra(allocation, auction);
  return settings.group_of(paired ? auction.member : allocation.ticket->order.member);
}

}  // namespace tapewatch
