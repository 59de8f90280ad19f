#include "engine/entry/admission.hpp"

#include <fmt/core.h>

#include "engine/protections/increment.hpp"

namespace tapewatch::matching {
namespace {

Tier book_tier(const Ticket& ticket) {
  if (ticket.order.origin == Origin::priority_customer) return Tier::priority_customer;
  // Assumed: the Strategy Book ranks makers as its auctions do.
  const bool is_complex_maker =
      ticket.order.origin == Origin::market_maker && is_complex(ticket.order.instrument);
  return is_complex_maker ? Tier::maker : Tier::professional;
}

/// Makers reuse an eQuote's id once it is done.
bool is_duplicate(const OrderIndex& index, const Ticket& ticket) {
  if (ticket.order.id == ticket.replaces || !index.was_used(ticket)) return false;
  const LiveOrder* earlier = index.find(ticket);
  return !ticket.order.flags.has(OrderFlag::equote) || (earlier != nullptr && earlier->open > 0);
}

Ruling duplicate_id() { return {"duplicate_id", {order_entry_rule, "the member has used this id already"}}; }

/// What the definitions of the order types leave no room for.
std::optional<Ruling> order_type_refusal(const LiveOrder& order) {
  const Order& terms = order.terms();
  const auto refuse = [](std::string_view rule, const char* detail) {
    return Ruling{"order_type", {rule, detail}};
  };
  if (is_complex(terms.instrument)) {
    if (order.is_response() && !terms.price) return refuse("518(b)(3)", "a cAOC order is a limit order");
  } else if (order.has(OrderFlag::iso) && !order.is_paired()) {
    if (!terms.price) return refuse("1400(i)", "an ISO is a limit order");
    if (terms.tif == TimeInForce::gtc) return refuse("1400(i)", "an ISO does not outlast the day");
  }
  return std::nullopt;
}

}  // namespace

Ruling price_out_of_range(Price price, Price least) {
  return {"price",
          {order_entry_rule, fmt::format("price {} is not between {} and {}", to_string(price),
                                         to_string(least), to_string(Quote::max_option_price))}};
}

std::optional<Ruling> terms_refusal(const VenueDay& day, const OrderIndex& index, const LiveOrder& order) {
  const Order& terms = order.terms();
  if (is_duplicate(index, *order.ticket())) return duplicate_id();
  if (terms.size <= 0) return Ruling{"size", {order_entry_rule, "its size is not positive"}};
  if (auto refusal = order_type_refusal(order)) return refusal;
  // Assumed: a coarser increment limits how a series is quoted, not how an order is priced.
  const bool is_customer_cross = order.ticket()->cross == CrossMechanism::customer_cross;
  const Price step = is_customer_cross ? net_price_increment : order.matcher->price_step();
  if (terms.price && !is_multiple_of(*terms.price, step)) {
    return Ruling{"increment",
                  {is_complex(terms.instrument) ? "518(c)" : order_entry_rule,
                   fmt::format("price {} is not in whole pennies", to_string(*terms.price))}};
  }
  if (terms.price && !is_complex(terms.instrument)) {
    if (auto refusal = option_price_refusal(*terms.price, 1_cents)) return refusal;
  }
  const Timestamp close = order.matcher->hours().close;
  if (day.now >= close) {
    return Ruling{"closed",
                  {order_entry_rule, "trading ended at " + format_time_of_day(eastern_time_of_day(close))}};
  }
  return std::nullopt;
}

LiveOrder live_order(TicketRef ticket, const Listing& listing) {
  LiveOrder order(std::move(ticket));
  order.matcher = listing.matcher;
  order.reversed = listing.reversed;
  const Order& terms = order.terms();
  order.side = listing.reversed ? opposite(terms.side) : terms.side;
  if (terms.price) order.limit = order.own(*terms.price);
  order.tier = book_tier(*order.ticket());
  order.open = terms.size;
  return order;
}

std::optional<Ruling> order_refusal(const VenueDay& day, const OrderIndex& index, const LiveOrder& order) {
  if (auto refusal = terms_refusal(day, index, order)) return refusal;
  return order.matcher->refusal(order);
}

std::optional<Ruling> cross_refusal(const VenueDay& day, const OrderIndex& index, const LiveOrder& agency,
                                    const LiveOrder& contra) {
  constexpr std::string_view rule = "515A(a)(1)";
  if (auto refusal = terms_refusal(day, index, agency)) return refusal;
  if (is_duplicate(index, *contra.ticket())) return duplicate_id();
  const Matcher& matcher = *agency.matcher;
  if (!matcher.hours().trading_at(day.now)) {
    return Ruling{"not_trading", {order_entry_rule, "a cross needs an open market"}};
  }
  if (agency.has(OrderFlag::post_only))
    return Ruling{"post_only", {rule, "a paired order may not be post-only"}};
  if (!agency.limit) return Ruling{"stop_price", {rule, "the cross has no price"}};
  if (agency.ticket()->cross == CrossMechanism::prime && contra.has(OrderFlag::auto_match) &&
      !outbids(contra.side, contra.limit, agency.limit)) {
    return Ruling{
        "auto_match_price",
        {"515A(a)(2)", fmt::format("the auto-match limit {} does not better the start price {}",
                                   to_string(contra.own(*contra.limit)), to_string(*agency.terms().price))}};
  }
  if (agency.ticket()->cross == CrossMechanism::prime && matcher.in_auction()) {
    return Ruling{"auction_in_progress", {"515A", "assumed: an instrument runs one auction at a time"}};
  }
  return matcher.refusal(agency, contra);
}

}  // namespace tapewatch::matching
